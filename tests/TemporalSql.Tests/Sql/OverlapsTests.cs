using Dapper;

namespace TemporalSql.Tests.Sql;

/// <summary>The implied condition as <c>_overlaps(row, from, to)</c>.</summary>
public sealed class OverlapsTests(Server server) : DatabaseTest(server)
{
    [Theory]
    [InlineData("timestamptz", "tide", "[)")]
    [InlineData("timestamptz", "ritree", "[]")]
    [InlineData("timestamp", "tide", "[]")]
    [InlineData("date", "tide", "[)")]
    [InlineData("date", "ritree", "[)")]
    [InlineData("integer", "tide", "[]")]
    [InlineData("bigint", "tide", "[)")]
    [InlineData("bigint", "ritree", "[)")]
    public async Task Overlaps_GivesThePlainPredicatesRows(string type, string layout, string bounds)
    {
        Timeline timeline = Timeline.Of(type);
        Seeded random = new();
        await Sql.ExecuteAsync($"create table t (id int primary key, s {type}, e {type}, room int)");
        await timeline.CopyAsync(Sql, "t", timeline.Rows(random, 0, 600));
        await Sql.ExecuteAsync($"""
            alter table t add tag text;
            update t set tag = repeat('x', id % 7 * 400);
            select temporalsql.create_index(
                't', 's', 'e', layout => '{layout}', bounds => '{bounds}', partition_by => array['tag']);
            set enable_seqscan = off;
            """);

        string orAt = bounds == "[]" ? "=" : "";
        string plain = $"coalesce(s <{orAt} $2, true) and coalesce(e >{orAt} $1, true)";
        foreach ((long? from, long? to) in random.Many(timeline.Interval, 40))
        {
            Task<string[]> RowsAsync(string condition) => Outcome.OfAsync(
                Sql, $"select id from t where {condition}", [timeline.Parameter(from), timeline.Parameter(to)]);

            string[] expected = await RowsAsync(plain);
            Assert.StartsWith("id", expected[0]);
            Assert.Equal(expected, await RowsAsync("t_time_overlaps(t, $1, $2)"));
        }
    }

    [Theory]
    [InlineData("tide", "'s', 'e'", "timestamptz '2024-02-01Z', '2024-02-01 01:00Z'")]
    [InlineData("ritree", "'s', 'e'", "timestamptz '2024-02-01Z', '2024-02-01 01:00Z'")]
    [InlineData("tide", "'during'", "timestamptz '2024-02-01Z', '2024-02-01 01:00Z'")]
    [InlineData("tide", "'low', 'high'", "4464.5, 4470.5")]
    public async Task Overlaps_ReadsFewPagesAndFollowsARename(string layout, string columns, string window)
    {
        await Sql.ExecuteAsync($"""
            create table t as
            select i as id, s, s + interval '25 min' as e, tstzrange(s, s + interval '25 min') as during,
                   i + 0.25 as low, i + 2.75 as high, repeat('x', 300) as filler
            from generate_series(1, 20000) i, lateral (select timestamptz '2024-01-01Z' + i * interval '10 min') x (s);
            select temporalsql.create_index('t', {columns}, layout => '{layout}');
            alter table t rename s to began;
            """);

        string query = $"select id from t where t_time_overlaps(t, {window})";
        int[] expected = [.. await Sql.QueryAsync<int>($"select id from t_time_overlapping({window}) order by 1")];
        Assert.NotEmpty(expected);
        Assert.Equal(expected, await Sql.QueryAsync<int>(query + " order by 1"));
        Assert.InRange(await PagesAsync(query), 1, await PagesAsync("select count(filler) from t") / 5);
    }

    [Fact]
    public async Task Statistics_LetThePlannerScanForAWideWindowAndGoWithTheIndex()
    {
        await Sql.ExecuteAsync("""
            create table t as select i as s, i + 3 as e from generate_series(1, 20000) i;
            select temporalsql.create_index('t', 's', 'e');
            """);
        Task<string> PlanAsync(string window) =>
            Sql.QueryFirstAsync<string>($"explain select * from t where t_time_overlaps(t, {window})");

        Assert.StartsWith("Bitmap Heap Scan", await PlanAsync("500, 510"));
        Assert.StartsWith("Seq Scan", await PlanAsync("1, 19000"));

        await Sql.ExecuteAsync("select temporalsql.drop_index('t_time')");
        Assert.Empty(await Sql.QueryAsync("select oid from pg_statistic_ext where stxrelid = 't'::regclass"));
    }
}
