using System.Data.Common;
using Dapper;

namespace TemporalSql.Tests.Caching;

/// <summary>After a write a session may be another's. The look for changes that is due then also checks that.</summary>
public sealed class SessionTests(Server server) : CacheTest(server)
{
    private const string Count = "select count(*) from t where s <= 5 and e > 5";

    [Fact]
    public async Task Session_ThatWroteIsCheckedWithNoRoundTripOfItsOwn()
    {
        (TemporalDataSource db, TemporalConnection connection) = await OpenAsync();
        await connection.ExecuteAsync("insert into t values (4)");

        Assert.Equal(4, await connection.ExecuteScalarAsync<long>(Count));
        string[] prepared = [.. await connection.QueryAsync<string>("select statement from pg_prepared_statements")];
        Assert.Contains(prepared, text => text.Contains("t_time_changes", StringComparison.Ordinal));
        Assert.DoesNotContain(prepared, text => text.Contains("current_user", StringComparison.Ordinal));
        await AssertFollowedAsync(db, 1, 2, 3, 4);
    }

    [Theory]
    [InlineData("search_path", 0)]
    [InlineData("search_path", 30)]
    [InlineData("role", 0)]
    [InlineData("role", 30)]
    public async Task Session_ThatChangedUnseenGetsItsOwnAnswerAndCostsNoReload(string setting, int quietLooks)
    {
        (string stranger, _) = await StrangerAsync();
        await (await AdminAsync()).ExecuteAsync($"grant {stranger} to {Sql.UserName}");
        await Sql.ExecuteAsync(
            "create function hidden(setting text, value text) returns text return set_config(setting, value, false)");
        (TemporalDataSource db, TemporalConnection connection) = await OpenAsync();
        for (int look = 0; look < quietLooks; look++)
        {
            await connection.ExecuteAsync("select hidden('application_name', 'idle')");
            await connection.ExecuteScalarAsync<long>(Count);
        }

        // Neither the path nor the role leads to the table.
        string value = setting == "role" ? stranger : "pg_catalog";
        await connection.ExecuteAsync("select hidden(@setting, @value)", new { setting, value });
        await Assert.ThrowsAnyAsync<DbException>(() => connection.ExecuteScalarAsync<long>(Count));
        await AssertFollowedAsync(db, 1, 2, 3);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Session_ThatLostItsStatementsUnseenStillFetchesChanges(bool async)
    {
        using Routes routes = new();
        TemporalDataSource db = Wrap(options => options.Cache(Name).LoggerFactory = routes);
        await db.WaitForCacheAsync(Name);
        TemporalConnection connection = Own((TemporalConnection)await db.OpenConnectionAsync());
        await connection.ExplainAsync(Count);
        for (int id = 4; id < 10; id++)
        {
            await Sql.ExecuteAsync("insert into t values (@id)", new { id });
            long count =
                async ? await connection.ExecuteScalarAsync<long>(Count) : connection.ExecuteScalar<long>(Count);
            Assert.Equal((id, StatementRoute.Memory), (count, routes.Pop()));
            await connection.Driver.ExecuteAsync("deallocate all");
        }
    }

    private async Task<(TemporalDataSource, TemporalConnection)> OpenAsync()
    {
        TemporalDataSource db = await CachedAsync(Name);
        TemporalConnection connection = Own((TemporalConnection)await db.OpenConnectionAsync());
        Assert.Equal(StatementRoute.Memory, (await connection.ExplainAsync(Count)).Route);
        return (db, connection);
    }
}
