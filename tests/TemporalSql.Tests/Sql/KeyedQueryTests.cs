using Dapper;

namespace TemporalSql.Tests.Sql;

/// <summary>The overloads of _at and _overlapping that take the partition key.</summary>
public sealed class KeyedQueryTests(Server server) : DatabaseTest(server)
{
    [Theory]
    [InlineData("tide", "(i % 20)::smallint")]
    [InlineData("tide", "case when i % 20 = 3 then repeat('wide', 600) else 'key ' || i % 20 end")]
    [InlineData("ritree", "nullif(i % 20, 3)")]
    public async Task LateralCall_WithKeys_ReturnsTheJoinFromTheKeyedIndex(string layout, string key)
    {
        await Sql.ExecuteAsync($"""
            create table t as
            select i as id, {key} as k, i % 2 = 0 as flag, nullif(i, 777) as s,
                   case when i % 97 = 0 then i - 5 when i % 89 > 0 then i + i % 400 end as e
            from generate_series(1, 4000) i;
            create table o as select id, k, flag, id + 30 as at from t where id % 41 = 3;
            select temporalsql.create_index('t', 's', 'e', layout => '{layout}', partition_by => array['k', 'flag']);
            """);

        foreach ((string call, string startTest) in new[]
        {
            ("t_time_at(o.at, o.k, o.flag)", "<= o.at"),
            ("t_time_overlapping(o.at, o.at + 50, o.k, o.flag)", "< o.at + 50"),
        })
        {
            string query = $"select o.id, t.id from o, lateral {call} t order by 1, 2";
            (int, int)[] expected = [.. await Sql.QueryAsync<(int, int)>($"""
                select o.id, t.id from o join t using (k, flag)
                where coalesce(s {startTest}, true) and coalesce(e > o.at, true) order by 1, 2
                """)];
            Assert.NotEmpty(expected);
            Assert.Equal(expected, await Sql.QueryAsync<(int, int)>(query));
            Assert.Contains(await Sql.QueryAsync<string>($"explain {query}"),
                line => line.Contains("Index Cond: ((k = ") && line.Contains("o.k"));
        }
    }
}
