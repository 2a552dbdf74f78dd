using CsCheck;
using Dapper;

namespace TemporalSql.Tests.Sql;

/// <summary>
/// Relations on a table of long rows with plain B-trees, which are then read in place of the layout.
/// </summary>
public sealed class LongRowRelationTests(Server server) : DatabaseTest(server)
{
    private const string Singles = "create index on t (s); create index on t (e)";
    private const string Pairs = "create index on t (s, e); create index on t (e, s)";

    [Theory]
    [InlineData("timestamptz", "tide", Pairs)]
    [InlineData("date", "ritree", Singles)]
    [InlineData("integer", "tide", Pairs)]
    [InlineData("bigint", "tide", Singles)]
    public async Task Related_MatchesTheOracleAtAnyWidth(string type, string layout, string trees)
    {
        Timeline timeline = Timeline.Of(type);
        Seeded random = new();
        Gen<(long?, long?)> lasting = Gen.Select(timeline.Ordinary, Gen.Int[1000, 3000],
            (start, length) => ((long?)start, (long?)(start + length * timeline.Unit)));
        Row[] rows = [.. random.Many(Gen.Frequency((3, lasting), (1, timeline.Interval)),
            5000).Select((row, id) => new Row(id, row.Item1, row.Item2, 0))];
        await Sql.ExecuteAsync($"create table t (id int primary key, s {type}, e {type}, room int); {trees}");
        await timeline.CopyAsync(Sql, "t", rows);
        await Sql.ExecuteAsync($"select temporalsql.create_index('t', 's', 'e', layout => '{layout}')");
        await AssertHasThePlainProbeAsync();

        Asker ask = new(Sql, timeline);
        foreach ((long? from,
            long? to) in random.Many(Gen.OneOf(timeline.Interval, Gen.Select(timeline.Bound, timeline.Bound)), 80))
        {
            foreach ((AllenRelation relation, string name) in new[] { (AllenRelation.Overlaps, "overlaps"),
                (AllenRelation.OverlappedBy, "overlapped_by"), (AllenRelation.After, "after") })
            {
                Assert.Equal(Oracle.Related(rows, relation, from, to),
                    await ask.IdsAsync($"select id from t_time_related('{name}', $1, $2) order by id", from, to));
            }
        }
    }

    [Theory]
    [InlineData("numeric", Pairs)]
    [InlineData("float8", Singles)]
    public async Task Related_IsExactOnDenseBounds(string type, string trees)
    {
        await Sql.ExecuteAsync($"""
            create table points as select v::{type}
            from unnest(string_to_array('NaN,infinity,-infinity,1e300,-1e300,0,300,300.0001,300.125,320,900',
                ',') || null::text) v;
            create table t (id serial primary key, s {type}, e {type});
            insert into t (s, e) select i / 8.0, (i + 2000 + i % 30) / 8.0 from generate_series(1, 5000) i
            union all select a.v, b.v from points a, points b;
            {trees};
            select temporalsql.create_index('t', 's', 'e');
            """);
        await AssertHasThePlainProbeAsync();
        Assert.Empty(await Sql.QueryAsync<string>("""
            select left(concat(f.v, ' ', u.v), 60) from points f, points u
            where array(select id from t_time_related('overlapped_by', f.v, u.v) order by id)
               <> array(select id from t where coalesce(s > f.v, s is not null) and coalesce(s < u.v, true)
                   and coalesce(e > u.v, u.v is not null) order by id)
               or array(select id from t_time_related('overlaps', f.v, u.v) order by id)
               <> array(select id from t where coalesce(s < f.v, f.v is not null) and coalesce(e > f.v, true)
                   and coalesce(e < u.v, e is not null) order by id)
            """));
    }

    [Theory]
    [InlineData("overlapped_by", Singles, 35)]
    [InlineData("overlapped_by", Pairs, 10)]
    [InlineData("overlaps", Pairs, 10)]
    public async Task Related_ReadsOnlyTheBoundsInANarrowWindow_AndIsPlannedOnce(
        string relation, string trees, int pages)
    {
        await Sql.ExecuteAsync($"""
            create table t as select i as id, i as s, i + 1 + i * 7919 % 60000 as e from generate_series(1, 100000) i;
            {trees};
            select temporalsql.create_index('t', 's', 'e', layout => 'tide');
            """);
        await Sql.ExecuteAsync("vacuum analyze t");
        Assert.InRange(await PagesAsync($"select s, e from t_time_related('{relation}', 70000, 70020)"), 1, pages);

        await Sql.ExecuteAsync($"prepare q (int, int) as select * from t_time_related('{relation}', $1, $2)");
        await Sql.ExecuteAsync(string.Concat(Enumerable.Repeat("execute q (70000, 70020);", 10)));
        Assert.Equal(5,
            await Sql.QuerySingleAsync<long>("select generic_plans from pg_prepared_statements where name = 'q'"));
    }

    private async Task AssertHasThePlainProbeAsync() =>
        Assert.Contains("e > (select $3)",
            await Sql.QuerySingleAsync<string>("select prosrc from pg_proc where oid = 't_time_related'::regproc"));
}
