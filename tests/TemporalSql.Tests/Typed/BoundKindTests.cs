using CsCheck;
using Dapper;

namespace TemporalSql.Tests.Typed;

/// <summary>
/// The typed API on a range column and on other bounds, where the oracle's integers stand for quarters or other steps.
/// </summary>
[Collection(Server.TypedCollection)]
public sealed class BoundKindTests(Server server) : DatabaseTest(server)
{
    [Fact]
    public Task RangeColumn() => CheckAsync(
        "r int8range",
        "'r'",
        "case when s > e then null else int8range(s, e) end",
        true,
        quarters => quarters,
        (query, least) => query.Lasting(least, 9).SharingAtLeast(1));

    [Fact]
    public Task FloatingPointBounds() =>
        CheckAsync(
            "s float8, e float8",
            "'s', 'e'",
            "-(-s / 4.0::float8), e / 4.0",
            true,
            quarters => quarters / 4.0,
            (query, least) => query.Lasting(least, 2.25).SharingAtLeast(0.25));

    [Fact]
    public Task NumericBounds() =>
        CheckAsync(
            "s numeric, e numeric",
            "'s', 'e', layout => 'ritree'",
            "s / 4.0, e * 0.25",
            false,
            quarters => quarters / 4m,
            (query, least) => query.Lasting(least, 2.25m).SharingAtLeast(0.25m));

    [Fact]
    public Task TimesOfDay() =>
        CheckAsync(
            "s time, e time",
            "'s', 'e'",
            "time '12:00' + s * interval '1 minute', time '12:00' + e * interval '1 minute'",
            true,
            minutes => new TimeOnly(12, 0).AddMinutes(minutes),
            (query, _) => query.Lasting(TimeSpan.FromMinutes(3), TimeSpan.FromMinutes(9))
                .SharingAtLeast(TimeSpan.FromMinutes(1)));

    [Fact]
    public Task Addresses() =>
        CheckAsync(
            "s inet, e inet",
            "'s', 'e'",
            "inet '2001:db8::1000' + s, inet '2001:db8::1000' + e",
            false,
            hosts => IPBound.Parse($"2001:db8::{0x1000 + hosts:x}"),
            (query, _) => query.Lasting(3, 9).SharingAtLeast(1));

    private async Task CheckAsync<T>(
        string columns,
        string arguments,
        string values,
        bool cacheable,
        Func<long, T> bound,
        Func<TemporalQuery<T>, T, TemporalQuery<T>> lasting)
        where T : struct, IComparable<T>
    {
        Seeded random = new();
        Row Made((long Start, long Length, int Luck) drawn, int id) =>
            new(id, drawn.Luck == 0 ? null : drawn.Start, drawn.Luck == 1 ? null : drawn.Start + drawn.Length, id % 4)
            {
                Weight = id % 9,
            };

        Row[] written =
            [.. random.Many(Gen.Select(Gen.Long[-400, 400], Gen.Long[-1, 12], Gen.Int[0, 400]), 900).Select(Made)];
        await Sql.ExecuteAsync($"""
            create table incoming (id int, s bigint, e bigint, room int);
            create table t (id int primary key, room int, w int, {columns});
            select temporalsql.track_changes(temporalsql.create_index('t', {arguments},
                partition_by => array['room'], weight_column => 'w', count_summary => true));
            """);
        await Timeline.Of("bigint").CopyAsync(Sql, "incoming", written);
        await Sql.ExecuteAsync($"insert into t select id, room, id % 9, {values} from incoming where id < 500");
        TemporalDataSource cached = Wrap(options => options.Cache("t_time"));
        Exception? obstacle = await Record.ExceptionAsync(() => cached.WaitForCacheAsync("t_time"));
        Assert.Equal(cacheable, obstacle is null);
        await Sql.ExecuteAsync($"insert into t select id, room, id % 9, {values} from incoming where id >= 500");

        Row[] rows = [.. written.Where(row => arguments != "'r'" || row.S < row.E)];
        Gen<(long, long)> windows =
            Gen.Select(Gen.Long[-420, 400], Gen.Long[0, 40], (from, length) => (from, from + length));
        foreach (TemporalIndex<T> index in new[] { cached.Index<T>("t_time"), Wrap().Index<T>("t_time") })
        {
            foreach ((long from, long to) in random.Many(windows, 10).Append((0, 3)).Append((-3, 0)))
            {
                TemporalQuery<T> query = index.Overlapping(bound(from), bound(to));
                Row[] found = [.. rows.IntersectBy(Oracle.Overlapping(rows, from, to, false), row => row.Id)];
                Assert.Equal(found.Select(row => row.Id), (await query.KeysAsync<int>()).Order());
                Assert.Equal(found.Length, await query.CountAsync());
                Assert.Equal(Oracle.At(rows, from, false).Length, await index.At(bound(from)).CountAsync());
                Assert.Equal(
                    Oracle.Related(rows, AllenRelation.Meets, from, to),
                    (await index.Related(AllenRelation.Meets, bound(from), bound(to)).KeysAsync<int>()).Order());
                Assert.Equal(Oracle.Top(found, 4), await query.TopAsync<int>(4));
                Assert.Equal(
                    Oracle.Ids(
                        found,
                        row => row.Start is not null
                            && row.End is not null
                            && row.End - row.Start is >= 3 and <= 9
                            && Int128.Min(row.E, to) - Int128.Max(row.S, from) >= 1),
                    (await lasting(query, bound(3)).KeysAsync<int>()).Order());
                Assert.Equal(
                    Oracle.OverTime(from, to - 1, at => Oracle.At(found.Where(row => row.Room == 1), at, false).Length)
                        .Select(step => new OccupancyStep<T>(new(bound(step.Start), bound(step.End + 1)), step.Value)),
                    (await query.In(1).OccupancyAsync()).Steps);
                Assert.Equal(
                    Oracle.TopOverTime(found, from, to - 1, 2, false)
                        .Select(held =>
                            new RankedPeriod<T, int>(new(bound(held.Start), bound(held.End + 1)), held.Rank, held.Id)),
                    await query.TopOverTimeAsync<int>(2));
                Assert.Equal(
                    Oracle.Join(
                        found.Where(row => row.Room == 2),
                        rows.IntersectBy(Oracle.Related(rows, AllenRelation.After, null, -300), row => row.Id),
                        false),
                    (await query.In(2).JoinAsync<int, int>(index.Related(AllenRelation.After, null, bound(-300))))
                        .Order());
            }
        }
    }
}
