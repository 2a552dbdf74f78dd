using CsCheck;
using Dapper;

namespace TemporalSql.Tests.Typed;

/// <summary>The typed API against the oracle, from each layout and from the cache, while the table changes.</summary>
[Collection(Server.TypedCollection)]
public sealed class ContractTests(Server server) : DatabaseTest(server)
{
    private static readonly DateTime Epoch = new(2000, 1, 1);

    [Theory]
    [InlineData("tide", false)]
    [InlineData("ritree", true)]
    public async Task Timestamptz(string layout, bool closed) =>
        await CheckAsync("timestamptz", layout, closed, value => Time(value, DateTimeKind.Utc));

    [Fact]
    public Task Timestamptz_AsDateTimeOffset() => CheckAsync("timestamptz", "tide", true, value =>
        Time(value, DateTimeKind.Utc) is DateTime time
            ? new DateTimeOffset(time.Ticks, TimeSpan.Zero)
            : (DateTimeOffset?)null);

    [Fact]
    public Task Timestamp() => CheckAsync("timestamp", "ritree", false, value => Time(value, DateTimeKind.Unspecified));

    [Theory]
    [InlineData("tide", true)]
    [InlineData("ritree", false)]
    public Task Date(string layout, bool closed) => CheckAsync("date", layout, closed, value => value switch
    {
        int.MinValue => DateOnly.MinValue,
        int.MaxValue => DateOnly.MaxValue,
        > -730119 and < 2921939 => DateOnly.FromDateTime(Epoch).AddDays((int)value),
        _ => (DateOnly?)null,
    });

    [Fact]
    public Task Int32Bounds() => CheckAsync<int>("integer", "tide", false, value => (int)value);

    [Theory]
    [InlineData("tide", true)]
    [InlineData("ritree", false)]
    public Task Int64Bounds(string layout, bool closed) => CheckAsync<long>("bigint", layout, closed, value => value);

    private static DateTime? Time(long value, DateTimeKind kind) => value switch
    {
        long.MinValue => DateTime.MinValue,
        long.MaxValue => DateTime.MaxValue,
        > -63082281600000000 and <= 252455529600000000 => new DateTime(Epoch.Ticks + 10 * value, kind),
        _ => null,
    };

    /// <summary>Windows are drawn from the values that <paramref name="convert"/> can express; rows from all.</summary>
    private async Task CheckAsync<T>(string type, string layout, bool closed, Func<long, T?> convert)
        where T : struct, IComparable<T>
    {
        Timeline timeline = Timeline.Of(type);
        Seeded random = new((uint)type.Length);
        Dictionary<int, Row> rows = [];
        await Sql.ExecuteAsync($"""
            create table t (id int primary key, s {type}, e {type}, room int);
            create temporary table incoming (like t);
            select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e',
                layout => '{layout}', bounds => '{(closed ? "[]" : "[)")}', partition_by => array['room']));
            """);
        await WriteAsync(1500);
        TemporalDataSource cached = await CachedAsync("t_time"), plain = Wrap();
        Gen<(long? Start, long? End)> windows = timeline.Interval.Where(window =>
            !(window.Start > window.End)
                && new[] { window.Start, window.End }.All(bound => bound is null || convert(bound.Value) is not null));

        // Small rounds leave changes in the scanned tail; large ones make tiers and compactions.
        foreach (int changes in new[] { 0, 3, 40, 700, 5, 1200, 900, 20 })
        {
            await WriteAsync(changes);
            foreach ((long? from, long? to) in random.Many(windows, 12))
            {
                foreach (TemporalIndex<T> index in new[] { cached.Index<T>("t_time"), plain.Index<T>("t_time") })
                {
                    await CompareAsync(
                        index.Overlapping(Bound(from), Bound(to)), Oracle.Overlapping(rows.Values, from, to, closed));
                    if (from is long instant)
                    {
                        await CompareAsync(index.At(convert(instant)!.Value), Oracle.At(rows.Values, instant, closed));
                    }
                }
            }
        }

        Assert.Equal(
            AnswerSource.Memory,
            (await cached.Index<T>("t_time").Overlapping(null, null).ExplainAsync(QueryOutput.Keys)).Chosen.Source);
        Assert.Equal((1, rows.Count), (cached.GetCacheStatus("t_time").Loads, cached.GetCacheStatus("t_time").Rows));

        T? Bound(long? value) => value is null ? null : convert(value.Value);

        async Task CompareAsync(TemporalQuery<T> query, int[] expected)
        {
            Assert.Equal(expected, (await query.KeysAsync<int>()).Order());
            Assert.Equal(expected.Length, await query.CountAsync());
            Assert.Equal(expected.Where(id => rows[id].Room == 1), (await query.In(1).KeysAsync<int>()).Order());
            Assert.Equal(expected.Count(id => rows[id].Room == 3), await query.In(3).CountAsync());
        }

        async Task WriteAsync(int count)
        {
            Row[] written = [.. timeline.Rows(random, 0, count)
                .Select(row => row with { Id = random.Next(Gen.Int[0, 2500]) })
                .DistinctBy(row => row.Id)];
            int[] deleted = [.. random.Many(Gen.Int[0, 2500], count / 3)];
            await timeline.CopyAsync(Sql, "incoming", written);
            await Sql.ExecuteAsync("""
                insert into t table incoming
                on conflict (id) do update set s = excluded.s, e = excluded.e, room = excluded.room;
                delete from t where id = any (@deleted);
                delete from incoming;
                """, new { deleted });
            Array.ForEach(written, row => rows[row.Id] = row);
            Array.ForEach(deleted, id => rows.Remove(id));
        }
    }
}
