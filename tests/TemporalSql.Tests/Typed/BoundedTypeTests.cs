using System.Net;
using Dapper;

namespace TemporalSql.Tests.Typed;

/// <summary>The typed API at the limits of addresses and times of day, against the generated functions.</summary>
[Collection(Server.TypedCollection)]
public sealed class BoundedTypeTests(Server server) : DatabaseTest(server)
{
    [Theory]
    [InlineData("[]", true)]
    [InlineData("[)", false)]
    public async Task Addresses_AnswerAsTheFunctions(string bounds, bool functions)
    {
        await Sql.ExecuteAsync(BoundKind.Of("inet").Tables($"bounds => '{bounds}', weight_column => 'w'") + $"""
            select temporalsql.create_index('t', 's', 'e', 'asked', bounds => '{bounds}', weight_column => 'w',
                functions => {functions})
            """);
        TemporalIndex<IPBound> index = Wrap().Index<IPAddress>("asked");
        IPBound?[] points = [.. (await Sql.QueryAsync<string?>("select v::text from points p order by p.v"))
            .Select(text => text is null ? default(IPBound?) : IPBound.Parse(text))];
        Assert.Equal(points[..^1], points[..^1].Order());

        // A period's edge at a netmask is given as a host here, and by the functions as it was asked.
        IPBound?[] edges = [.. points.Where(point => bounds == "[)" || Equals(point?.Host, point))];
        foreach ((IPBound? from, IPBound? to) in edges.Prepend(null).Zip(edges.Skip(1)).Append((null, null)))
        {
            await AssertSameAsync(index.Overlapping(from, to), $"'{from}', '{to}'".Replace("''", "null"));
        }

        IPAddress? open = null;
        IPAddress address = IPAddress.Parse("10.0.1.7");
        Assert.Equal(
            await IdsAsync("t_time_related('during', '10.0.0.0/8', null)"),
            (await index.Related(AllenRelation.During, IPNetwork.Parse("10.0.0.0/8"), open).KeysAsync<int>()).Order());
        Assert.Equal(
            await IdsAsync("t_time_at('10.0.1.7') where temporalsql._lasts(s, e, 1, 9000)"),
            (await index.At(address).Lasting(1, 9000).KeysAsync<int>()).Order());
        Assert.Equal(
            await Sql.QueryAsync<(int, int)>("""
                select a.id, b.id from t_time_related('meets', '10.0.0.255', null) a, t_time_overlapping(a.s, a.e) b
                order by 1, 2
                """),
            (await index.Related(AllenRelation.Meets, IPAddress.Parse("10.0.0.255"), null)
                .JoinAsync<int, int>(index.Overlapping(null, null))).Order());
        Assert.Throws<ArgumentException>(() => index.Overlapping(IPAddress.IPv6Any, address));
    }

    [Fact]
    public async Task Addresses_AreRefusedByTheCacheWithTheReason()
    {
        await Sql.ExecuteAsync("""
            create table t (s inet primary key, e inet);
            insert into t values ('10.0.0.0', '10.0.0.9');
            select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e'));
            """);
        TemporalDataSource db = Wrap(options => options.Cache("t_time"));
        Exception refusal = await Assert.ThrowsAnyAsync<Exception>(() => db.WaitForCacheAsync("t_time"));
        Assert.Contains("its bounds are inet", refusal.Message);
        Assert.Equal(
            [IPAddress.Parse("10.0.0.0")],
            await db.Index<IPAddress>("t_time").At(IPAddress.Parse("10.0.0.5")).KeysAsync<IPAddress>());
    }

    [Fact]
    public async Task Cache_FollowsATableWhoseKeyIsADayAndItsStart()
    {
        await Sql.ExecuteAsync("""
            create table t (day date, s time(0), e time(0), primary key (day, s));
            insert into t values ('2026-03-10', '09:00', '10:00'), ('2026-03-11', '09:00', '10:00');
            select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e', partition_by => array['day']));
            """);
        DateOnly day = new(2026, 3, 10);
        TemporalQuery<TimeOnly> query = (await CachedAsync("t_time")).Index<TimeOnly>("t_time")
            .Overlapping(new TimeOnly(9, 0), new TimeOnly(12, 0)).In(day);
        await Sql.ExecuteAsync("update t set s = '11:30', e = '24:00' where day = '2026-03-10'");

        Assert.Equal(AnswerSource.Memory, (await query.ExplainAsync(QueryOutput.Keys)).Chosen.Source);
        Assert.Equal([(day, new TimeOnly(11, 30))], await query.KeysAsync<(DateOnly, TimeOnly)>());
    }

    [Theory]
    [InlineData("[]")]
    [InlineData("[)")]
    public async Task TimesOfDay_AnswerAsTheFunctions(string bounds)
    {
        await Sql.ExecuteAsync(
            BoundKind.Of("time").Tables($"bounds => '{bounds}', weight_column => 'w', count_summary => true")
                + "select temporalsql.track_changes('t_time')");
        TimeSpan nine = TimeSpan.FromHours(9), day = TimeSpan.FromDays(1);
        foreach (TemporalDataSource db in new[] { await CachedAsync("t_time"), Wrap() })
        {
            TemporalIndex<TimeSpan> index = db.Index<TimeSpan>("t_time");
            Assert.Equal(
                await IdsAsync("t_time_at('24:00') where temporalsql._lasts(s, e, '15 hours', null)"),
                (await index.At(day).Lasting(TimeSpan.FromHours(15)).KeysAsync<int>()).Order());
            Assert.Equal((await IdsAsync("t_time_at('24:00')")).Count(), await index.At(day).CountAsync());
            await AssertSameAsync(index.Overlapping(TimeSpan.Zero, nine), "'00:00', '09:00'");
            await AssertSameAsync(index.Overlapping(nine, day), "'09:00', '24:00'");
            await AssertSameAsync(index.Overlapping(null, null), "null, null");
            await Assert.ThrowsAsync<ArgumentException>(() => index.At(day + nine).CountAsync());
        }
    }

    [Theory]
    [InlineData("[]")]
    [InlineData("[)")]
    public async Task Smallints_AnswerAsTheFunctions(string bounds)
    {
        await Sql.ExecuteAsync(BoundKind.Of("smallint").Tables($"bounds => '{bounds}', weight_column => 'w'")
            + "select temporalsql.track_changes('t_time')");
        foreach (TemporalDataSource db in new[] { await CachedAsync("t_time"), Wrap() })
        {
            await AssertSameAsync(db.Index<short>("t_time").Overlapping(short.MinValue, 0), "-32768, 0");
            await AssertSameAsync(db.Index<short>("t_time").Overlapping(32766, null), "32766, null");
            await AssertSameAsync(db.Index<int>("t_time").Overlapping(-40000, 40000), "-40000, 40000");
        }
    }

    private Task<IEnumerable<int>> IdsAsync(string rows) => Sql.QueryAsync<int>($"select id from {rows} order by id");

    private async Task AssertSameAsync<T>(TemporalQuery<T> query, string window)
        where T : struct, IComparable<T>
    {
        static string Show(T? bound) => bound is TimeSpan { Days: 1 } ? "24:00:00"
            : bound is TimeSpan time ? $"{time}".TrimEnd(time.Ticks % TimeSpan.TicksPerSecond == 0 ? ' ' : '0')
            : $"{bound}";
        static string Period(Period<T> period) => $"{Show(period.From)} {Show(period.To)}";
        const string Shown = """ "from", ' ', "to", ' ' """;

        Assert.Equal(await IdsAsync($"t_time_overlapping({window})"), (await query.KeysAsync<int>()).Order());
        Assert.Equal((await IdsAsync($"t_time_overlapping({window})")).Count(), await query.CountAsync());
        Assert.Equal(
            await Sql.QueryAsync<int>($"select id from t_time_top({window}, null, 5)"), await query.TopAsync<int>(5));
        Assert.Equal(
            await Sql.QueryAsync<string>($"select concat({Shown}, rows) from t_time_alive({window})"),
            (await query.OccupancyAsync()).Steps.Select(step => $"{Period(step.Period)} {step.Rows}"));
        Assert.Equal(
            await Sql.QueryAsync<string>($"select concat({Shown}, key) from t_time_top_periods({window}, null, 2)"),
            (await query.TopOverTimeAsync<int>(2)).Select(held => $"{Period(held.Period)} {held.Key}"));
    }
}
