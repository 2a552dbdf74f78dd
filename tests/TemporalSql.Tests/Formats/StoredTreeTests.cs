using Dapper;
using TemporalSql.Tests.Sql.Guest;

namespace TemporalSql.Tests.Formats;

/// <summary>An index of an earlier format is queried through its stored B-trees until it is rebuilt.</summary>
public sealed class StoredTreeTests(Server server) : GuestTest(server)
{
    private const string TreeNames = """
        select string_agg(substr(indexname, 8), ' ' order by indexname) from pg_indexes where indexname ~ '^t_time_'
        """;

    [Theory]
    [InlineData("tide", "open reversed tide", "tide2")]
    [InlineData("ritree", "lower reversed upper", "lower2 upper2")]
    public async Task Install_KeepsStoredTreesInUse_UntilRebuild(string layout, string stored, string rebuilt)
    {
        await Owner.RunAsync($"""
            insert into app.t values (-1, null, 160), (-2, 100, null), (-3, 155, 152), (-4, 20, 10);
            select temporalsql.create_index('app.t', 's', 'e', layout => '{layout}');
            """);
        await Wrap(Owner).InstallAsync();
        await AssertQueriesUseAsync(stored);
        Assert.True(await Owner.OneAsync<bool>("select drifted from temporalsql.status('t_time')"));

        await Owner.RunAsync($"select temporalsql.rebuild('t_time', '{layout}')");
        await AssertQueriesUseAsync(rebuilt);
        Assert.False(await Owner.OneAsync<bool>("select drifted from temporalsql.status('t_time')"));
    }

    protected override Task InstallAsync() => Owner.RunAsync(Released.InstallFormat1);

    /// <summary>Runs the provider's probe and its implied condition, each with the reversed rows.</summary>
    private async Task AssertQueriesUseAsync(string trees)
    {
        Assert.Equal(trees, await Owner.OneAsync<string>(TreeNames));
        (string probe, string condition) = await Owner.OneAsync<(string, string)>("""
            select (temporalsql._probe_templates(i, 'app.t', 'true')).rows_with_reversed,
                   temporalsql._render(format('(%s) or (%s)', c.condition, c.reversed),
                       '{"start": "s", "end": "e", "from": "150", "to": "160"}')
            from temporalsql._find_index('t_time') i, temporalsql._condition_template(i) c
            """);
        const string Predicate = "(coalesce(s <= 160, true) and coalesce(e >= 150, true) or s > e)";
        IEnumerable<int> expected =
            await Owner.Sql.QueryAsync<int>($"select id from app.t where {Predicate} order by 1");
        await Owner.RunAsync("set enable_seqscan = off");

        async Task<string> AssertRowsAndGetPlanAsync(string source)
        {
            string query = $"select distinct id + 0 from {source} and {Predicate} order by 1";
            Assert.Equal(expected, await Owner.Sql.QueryAsync<int>(query));
            string plan = string.Concat(await Owner.Sql.QueryAsync<string>($"explain {query}"));
            Assert.DoesNotContain("Seq Scan", plan);
            return plan;
        }

        string probePlan = await AssertRowsAndGetPlanAsync(
            $"(select 150::bigint, 160::bigint offset 0) w (lo, hi), lateral ({probe}) c where true");

        // The stored _lower and _upper lead with the same expression, so on a small table either serves both arms.
        Assert.All(trees.Split(' ').Except(["lower"]), tree => Assert.Contains($"t_time_{tree} ", probePlan));
        Assert.Contains("BitmapOr", await AssertRowsAndGetPlanAsync($"app.t where ({condition})"));
    }
}
