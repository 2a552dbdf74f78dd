using System.Numerics;
using CsCheck;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>The generated functions against the oracle.</summary>
public sealed class LayoutTests(Server server) : DatabaseTest(server)
{
    public static TheoryData<string, string, bool, bool> Cases()
    {
        TheoryData<string, string, bool, bool> cases = [];
        foreach (Timeline timeline in Timeline.All)
        {
            foreach (string layout in new[] { "tide", "ritree" })
            {
                cases.Add(timeline.Type, layout, false, false);
                cases.Add(timeline.Type, layout, false, true);
                cases.Add(timeline.Type, layout, true, layout == "tide");
            }
        }

        return cases;
    }

    [Fact]
    public async Task Tide_WithOneClass_StillFindsEachOtherRowOnce()
    {
        await Sql.ExecuteAsync("""
            create table t as select i as id, i as s, i + 200000 as e from generate_series(1, 1000) i;
            select temporalsql.create_index('t', 's', 'e', layout => 'tide');
            insert into t values (-1, null, 9), (-2, 0, null), (-3, 0, 9000000);
            """);
        const string Classes =
            "select cardinality(class_limits) from temporalsql.indexes where table_id = 't'::regclass";
        Assert.Equal(1, await Sql.QuerySingleAsync<int>(Classes));
        Assert.Equal([-3, -2, -1, 1, 2], await Sql.QueryAsync<int>("select id from t_time_at(2) order by id"));
    }

    [Fact]
    public async Task Lookups_SkipTheOpenRowsOnlyWhileThereAreNone()
    {
        await Sql.ExecuteAsync("""
            create table t as select i as id, 10 * i as s, 10 * i + 10 as e from generate_series(1, 110000) i;
            select temporalsql.create_index('t', 's', 'e');
            prepare found as select t.id from generate_series(15, 1005, 990) v, t_time_at(v) t order by 1;
            """);
        Assert.Equal([1, 100], await Sql.QueryAsync<int>("execute found"));
        Assert.Contains(
            await Sql.QueryAsync<string>("explain analyze execute found"),
            line => line.Contains("t_time_tide") && line.Contains("loops=2)"));

        await Sql.ExecuteAsync("insert into t values (-1, null, 20), (-2, 500, null)");
        Assert.Equal([-2, -1, 1, 100], await Sql.QueryAsync<int>("execute found"));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Queries_MatchTheOracle(string type, string layout, bool closed, bool createdEmpty)
    {
        Timeline timeline = Timeline.Of(type);
        Seeded random = new((uint)(type.Length + (closed ? 20 : 0) + (createdEmpty ? 40 : 0)));
        List<Row> rows = timeline.Rows(random, 0, 1500);
        await Sql.ExecuteAsync($"create table t (id int primary key, s {type}, e {type}, room int)");
        await timeline.CopyAsync(Sql, "t", rows.Take(createdEmpty ? 0 : 1000));
        await Sql.ExecuteAsync(
            "select temporalsql.create_index('t', 's', 'e', layout => @layout, bounds => @bounds, "
                + "partition_by => @partition)",
            new { layout, bounds = closed ? "[]" : "[)", partition = createdEmpty ? (string[])["room"] : [] });
        await timeline.CopyAsync(Sql, "t", rows.Skip(createdEmpty ? 0 : 1000));

        // Neither the session's zone and formats nor its search path may matter.
        await Sql.ExecuteAsync("set timezone = 'America/New_York'; set datestyle = 'SQL, DMY'; "
            + "set intervalstyle = 'sql_standard'; set search_path = ''");
        Gen<(long?, long?)> edges = Gen.OneOf(rows.ToArray()).Select(row => (row.End, row.Start));
        foreach ((long? from, long? to) in random.Many(Gen.Frequency((3, timeline.Interval), (1, edges)), 120))
        {
            int[] expected = Oracle.Overlapping(rows, from, to, closed);
            Assert.Equal(expected, await IdsAsync($"select id from {Schema}.t_time_overlapping($1, $2)", from, to));
            Assert.Equal([expected.Length], await IdsAsync($"select {Schema}.t_time_count($1, $2)::int", from, to));
            Assert.Equal(expected.Where(id => rows[id].Room == 2),
                await IdsAsync($"select id from {Schema}.t_time_overlapping($1, $2) where room = 2", from, to));
            Assert.Equal(from is long instant ? Oracle.At(rows, instant, closed) : [],
                await IdsAsync($"select id from {Schema}.t_time_at($1)", from));
        }

        async Task<int[]> IdsAsync(string query, params long?[] bounds)
        {
            await using NpgsqlCommand command = new($"select array({query} order by 1)", Sql);
            command.Parameters.AddRange(Array.ConvertAll(bounds, timeline.Parameter));
            await command.PrepareAsync();
            return (int[])(await command.ExecuteScalarAsync())!;
        }
    }

    [Fact]
    public async Task ForkNode_IsExactOnZeroNegativesAndLargeValues()
    {
        long[] values = [.. Enumerable.Range(0, 64)
            .SelectMany(bit => new[] { (1L << bit) - 1, 1L << bit, -(1L << bit), (1L << bit) + 1 }).Distinct().Order()];
        IEnumerable<(long, long, long)> nodes = await Sql.QueryAsync<(long, long, long)>(
            "select a, b, temporalsql._fork_node(temporalsql._backbone_unit(a, 1), temporalsql._backbone_unit(b, 1)) "
                + "from unnest(@values) a, unnest(@values) b where a <= b",
            new { values });

        Assert.Equal(values.Length * (values.Length + 1) / 2, nodes.Count());
        foreach ((long start, long end, long node) in nodes)
        {
            // Walks down from the root, as the RI-tree paper does, to the first node that parts the two leaves.
            BigInteger first = ((BigInteger)start - long.MinValue) / 2, last = ((BigInteger)end - long.MinValue) / 2,
                expected = BigInteger.One << 62;
            for (BigInteger step = expected / 2; first != last && (expected <= first || expected > last); step /= 2)
            {
                expected += expected > last ? -step : step;
            }

            Assert.Equal(first == last ? first : expected, node);
        }
    }

    [Theory]
    [InlineData("tide")]
    [InlineData("ritree")]
    public async Task Writes_SucceedWithValuesTooWideForABTree(string layout)
    {
        await Sql.ExecuteAsync($"""
            create function noise(bytes int) returns text language sql immutable
                as $$ select left(string_agg(encode(sha256(i::text::bytea), 'base64'), ''), bytes)
                from generate_series(1, 500) i $$;
            create table t (id text primary key, room text, s bigint, e bigint);
            select temporalsql.create_index('t', 's', 'e', layout => '{layout}', partition_by => array['room']);
            insert into t values (noise(2690), 'a', 1, 5), ('b', noise(2000), 1, 5), ('c', noise(2001), 1, 5),
                ('d', noise(20000), 1, null), ('e', null, 1, 5);
            """);

        Assert.Equal(5, await Sql.QuerySingleAsync<long>("select t_time_count(2, 3)"));
        Assert.Equal("d", await Sql.QuerySingleAsync<string>("select id from t_time_at(9) where room = noise(20000)"));
    }

    [Fact]
    public async Task Functions_FollowAddedAndDroppedColumns()
    {
        await Sql.ExecuteAsync("""
            create table t (old text, "from" date, "to" date, n int, reach int, p int, r int, c int, "at" int);
            select temporalsql.create_index('t', 'from', 'to');
            insert into t ("from", "to") values ('2024-01-01', '2024-02-01');
            alter table t drop column old, add column added text default 'new';
            """);
        Assert.Equal("new", await Sql.QuerySingleAsync<string>("select added from t_time_at('2024-01-15')"));
        Assert.Equal(1, await Sql.QuerySingleAsync<long>("select t_time_count('2024-01-31', null)"));
    }
}
