using System.Data.Common;
using Dapper;
using Npgsql;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Tests.Ado;

/// <summary>
/// The wrapper behaves as the bare driver does. Two players make the same random calls, each on its own copy of the
/// tables, and must see the same results and exceptions.
/// </summary>
public sealed class SameAsDriverTests(Server server) : DatabaseTest(server)
{
    private const int Episodes = 5, Steps = 90;

    private Routes Routes { get; } = new();

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task RandomCalls_GiveTheSameResultsAndExceptions(bool cached, bool alwaysRewrite)
    {
        (string role, _) = await StrangerAsync();
        await (await AdminAsync()).ExecuteAsync($"grant {role} to {Sql.UserName}");

        // Measured routes win only on a table that takes some time to scan.
        int rows = cached || alwaysRewrite ? 1000 : 20_000;
        Stage bare = Own(await Stage.CreateAsync(ConnectionString, $"{Schema}_a", role, rows));
        Stage wrapped = Own(await Stage.CreateAsync(ConnectionString, $"{Schema}_b", role, rows));

        uint stream = (cached ? 1_000_000u : 0) + (alwaysRewrite ? 2_000_000u : 0);
        for (int episode = 0; episode < Episodes; episode++)
        {
            await bare.ResetAsync();
            await wrapped.ResetAsync();
            await using NpgsqlDataSource driver = NpgsqlDataSource.Create(bare.ConnectionString);
            await using TemporalDataSource db = await WrapAsync(wrapped, cached, alwaysRewrite);
            await using DbConnection first = await driver.OpenConnectionAsync();
            await using DbConnection second = await db.OpenConnectionAsync();
            (Player expected, Player actual) = (new(bare, first, cached), new(wrapped, second, cached));
            await WarmUpAsync(second, runs: cached || alwaysRewrite ? 0 : 8);

            List<string> before = [];
            for (int step = 0; step < Steps; step++, stream++)
            {
                string[] wanted = await expected.StepAsync(new Seeded(stream));
                string[] seen = await actual.StepAsync(new Seeded(stream));
                int same = wanted.Zip(seen).TakeWhile(pair => pair.First == pair.Second).Count();
                Assert.True(wanted.SequenceEqual(seen), $"""
                    {string.Join("\n", before.TakeLast(12))}
                    Then, by route {Routes.Taken.LastOrDefault()}:
                    {string.Join("\n", wanted.Take(same).Where((_, line) => line < 3 || line >= same - 5))}
                    driver:  {wanted.ElementAtOrDefault(same)}
                    wrapper: {seen.ElementAtOrDefault(same)}
                    """);
                before.Add($"{wanted[0]} ... {wanted[^1]}");
            }
        }

        int Taken(StatementRoute route) => Routes.Taken.Count(each => each.Route == route);
        Assert.InRange(Taken(StatementRoute.Memory), cached ? 15 : 0, cached ? int.MaxValue : 0);
        Assert.InRange(Taken(StatementRoute.Index), alwaysRewrite ? 100 : cached ? 0 : 15, int.MaxValue);
    }

    /// <summary>Lets the routes of the commonest reads be timed. These runs do not count as accelerated.</summary>
    private async Task WarmUpAsync(DbConnection wrapped, int runs)
    {
        (StatementRoute, string)[] counted = [.. Routes.Taken];
        Seeded random = new();
        foreach (string sql in Script.PlainReads.SelectMany(sql => Enumerable.Repeat(sql, runs)))
        {
            await Outcome.OfAsync(wrapped, sql, Script.Parameters(random));
        }

        Routes.Taken.Clear();
        Array.ForEach(counted, Routes.Taken.Enqueue);
    }

    private async Task<TemporalDataSource> WrapAsync(Stage stage, bool cached, bool alwaysRewrite)
    {
        TemporalDataSource db = NpgsqlDataSource.Create(stage.ConnectionString).WithTemporalSql(options =>
        {
            (options.AlwaysRewrite, options.LoggerFactory) = (alwaysRewrite, Routes);
            if (cached)
            {
                options.Cache("b_time", cache => cache.Columns.Add("guest"));
            }
        });
        await (cached ? db.WaitForCacheAsync("b_time") : Task.CompletedTask);
        RelationName[] names = [new(null, "b"), new(null, "v"), new(null, "rooms")];
        await db.Engine.Router.Catalog.RefreshAsync(names, []);
        return db;
    }
}
