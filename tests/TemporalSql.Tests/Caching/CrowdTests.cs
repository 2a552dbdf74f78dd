using System.Data.Common;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Caching;

public sealed class CrowdTests(Server server) : CacheTest(server)
{
    [Theory]
    [InlineData(1, true)]
    [InlineData(3, true)]
    [InlineData(2, false)]
    public async Task ManyClients_SeeTheirOwnWritesThroughASmallPool(int pool, bool cached)
    {
        string small = With(settings => (settings.MaxPoolSize, settings.Timeout) = (pool, 60));
        TemporalDataSource db = cached ? await CachedAsync(Name, connectionString: small) : Wrap(null, small);

        await Task.WhenAll(Enumerable.Range(1, 32).Select(client => Task.Run(async () =>
        {
            for (int round = 0; round < 4; round++)
            {
                int id = 100 * client + round;
                await using (DbConnection connection = await db.OpenConnectionAsync())
                {
                    await connection.ExecuteAsync("insert into t values (@id, @id, @id + 1)", new { id });
                }

                Assert.Equal(id, Assert.Single(await db.Index<int>(Name).At(id).KeysAsync<int>()));
                await using (DbConnection connection = await db.OpenConnectionAsync())
                {
                    Assert.Equal(id, await connection.QuerySingleAsync<int>(
                        "select id from t where s <= @id and e > @id", new { id }));
                }

                Assert.Equal(3, await db.Index<int>(Name).At(5).CountAsync());
            }
        })));

        await (cached ? AssertFollowedAsync(db, 1, 2, 3) : Task.CompletedTask);
    }

    [Fact]
    public async Task Index_ThatIsLoadingUnderAQualifiedNameIsNotAlsoAdmittedByUse()
    {
        NpgsqlConnection blocker = await ConnectAsync();
        await blocker.ExecuteAsync("begin; lock table t_time_changes");
        using Routes log = new();
        TemporalDataSource db = Wrap(options =>
            (options.Cache($"{Schema}.{Name}").MemoryBudget, options.LoggerFactory) = (10_000_000, log));
        for (int query = 0; query < 30; query++)
        {
            Assert.Equal([1, 2, 3], (await KeysAsync(db)).AsEnumerable());
        }

        await blocker.ExecuteAsync("commit");
        await db.WaitForCacheAsync($"{Schema}.{Name}");
        Assert.DoesNotContain(log.Messages, message => message.Contains("admitted", StringComparison.Ordinal));
    }
}
