using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>What only ranges and dense types can hold, against the server's own predicates.</summary>
public sealed class BoundTypeTests(Server server) : DatabaseTest(server)
{
    [Theory]
    [InlineData("tstzrange", "timestamptz", "tide",
        "-infinity,4714-11-24 00:00Z BC,2024-01-01 00:00Z,2024-01-01 00:00:00.000001Z,2024-01-02 00:00Z,294276-12-31 "
        + "23:59:59.999999Z,infinity")]
    [InlineData("tsrange", "timestamp", "ritree",
        "-infinity,2024-01-01,2024-01-01 00:00:00.000002,294276-12-31 23:59:59.999999,infinity")]
    [InlineData("daterange", "date", "tide", "-infinity,2024-01-01,2024-01-02,2024-03-01,infinity")]
    public async Task Ranges_HoldWhatTheirOwnBoundsSay(string range, string type, string layout, string values)
    {
        await Sql.ExecuteAsync($$"""
            create table points as select v::{{type}} from unnest(string_to_array(@values, ',')) v;
            create table t (id serial primary key, r {{range}});
            select temporalsql.create_index('t', 'r', layout => '{{layout}}', weight_column => 'id',
                count_summary => true);
            insert into t (r) select {{range}}(a.v, b.v, sides) from (table points union all select null) a,
                (table points union all select null) b, unnest(array['[)', '[]', '(]', '()']) sides
            where (a.v > b.v) is not true union all values (null::{{range}}), ('empty');
            """, new { values });

        Assert.Empty(await Sql.QueryAsync<string>("""
            select v::text from points
            where array(select id from t_time_at(v) order by id desc) <> array(select id from t where r @> v
            order by id desc)
               or array(select id from t_time_top_at(v, null, 999)) <> array(select id from t where r @> v
               order by id desc)
            """));
        Assert.Equal(await Sql.QuerySingleAsync<long>("select count(*) from t where not isempty(r)"),
            await Sql.QuerySingleAsync<long>("select t_time_count(null, null)"));
    }

    [Theory]
    [InlineData("numeric", "tide", "[)",
        "1e-16000,1e131000,-1e131000,9e131071,-9e131071,0.1000000000000000000000000000001,0.1")]
    [InlineData("numeric", "ritree", "[]", "1e-400,3e38,-1e20,0.1000000000000000000000000000001,0.1")]
    [InlineData("float8", "tide", "[]", "5e-324,-5e-324,-0,1.7e308,-1.7e308,0.30000000000000004,0.3")]
    [InlineData("float8", "ritree", "[)", "5e-324,-0,1.7e308,-1.7e308,0.30000000000000004,0.3")]
    public async Task DenseBounds_AreExactOnAnyValue(string type, string layout, string bounds, string values)
    {
        string equal = bounds == "[]" ? "=" : "";
        await Sql.ExecuteAsync($"""
            create table points as select v::{type}
            from unnest(string_to_array(@values || ',NaN,infinity,-infinity,0,7.5', ',') || null::text) v;
            create table t (id serial primary key, s {type}, e {type});
            insert into t (s, e) select i / 8.0, (i + i % 30) / 8.0 from generate_series(-300, 300) i;
            select temporalsql.create_index('t', 's', 'e', layout => '{layout}', bounds => '{bounds}',
                weight_column => 'id', count_summary => true);
            insert into t (s, e) select a.v, b.v from points a, points b;
            """, new { values });

        Assert.Empty(await Sql.QueryAsync<string>($"""
            select left(concat(f.v, ' ', u.v), 60) from points f, points u,
                lateral (select array(select id from t where coalesce(s <{equal} u.v, true) and coalesce(e >{equal} f.v,
                    true) order by id desc)) plain (ids)
            where array(select id from t_time_overlapping(f.v, u.v) order by id desc) <> ids
               or t_time_count(f.v, u.v) <> cardinality(ids)
               or array(select id from t_time_top(f.v, u.v, null, 900)) <> ids[:900]
               or array(select id from t_time_lasting(f.v, u.v, null, null) order by id desc) <> ids
               or array(select id from t_time_related('during', f.v, u.v) order by id) <> array(select id from t
               where coalesce(s > f.v, s is not null) and coalesce(e < u.v, e is not null) order by id)
               or array(select id from t_time_related('meets', f.v, u.v) order by id) <> array(select id from t
               where e = f.v order by id)
               or array(select id from t_time_related('equals', f.v, u.v) order by id) <> array(select id from t
               where (s, e) is not distinct from (f.v, u.v) order by id)
            """));
        Assert.Equal(
            await Sql.QueryAsync<int>("select id from t where case when abs(s) < 1e9 and abs(e) < 1e9 "
                + "then e - s between 1 and 2 end order by id"),
            await Sql.QueryAsync<int>("select id from t_time_lasting(null, null, 1, 2) order by id"));
    }

    [Theory]
    [InlineData("'t', 'r', bounds => '[]'", "bounds of its own")]
    [InlineData("'t', 'n'", "numrange")]
    [InlineData("'t', 'r', 'n'", "numrange")]
    [InlineData("'parted', 'r', count_summary => true", "partitioning")]
    public async Task CreateIndex_RefusesWhatItCannotServe(string arguments, string named)
    {
        await Sql.ExecuteAsync("create table t (r daterange, n numrange); "
            + "create table parted (r daterange) partition by hash (r)");
        PostgresException error = await Assert.ThrowsAsync<PostgresException>(
            () => Sql.ExecuteAsync($"select temporalsql.create_index({arguments})"));
        Assert.Contains(named, error.MessageText);
        Assert.NotEmpty(error.Hint!);
    }
}
