using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>The work that <c>status()</c> does for each index, counted in calls of the expensive routines.</summary>
public sealed class StatusCostTests(Server server) : DatabaseTest(server)
{
    [Fact]
    public async Task Status_OfAnUnchangedTable_TakesNoSampleAndScansNoComments()
    {
        Assert.SkipWhen(Sql.PostgreSqlVersion.Major < 15, "PostgreSQL 14 reports a session's own writes late.");
        NpgsqlConnection admin = await AdminAsync();
        await admin.ExecuteAsync("""
            create table t as select i as s, i + 3 as e from generate_series(1, 2000) i;
            select temporalsql.create_index('t', 's', 'e');
            """);
        await admin.ExecuteAsync("begin; set local track_functions = 'pl'");
        async Task<IEnumerable<string>> GetExpensiveCallsAsync()
        {
            Assert.Equal(
                "ready", await admin.QuerySingleAsync<string>("select state from temporalsql.status('t_time')"));
            return await admin.QueryAsync<string>("""
                select funcname::text from pg_stat_xact_user_functions
                where funcname in ('_take_sample', '_all_trees', '_find_marks')
                """);
        }

        Assert.Empty(await GetExpensiveCallsAsync());
        await admin.ExecuteAsync("delete from t where s % 100 = 0");
        Assert.Equal(["_take_sample"], await GetExpensiveCallsAsync());
        await admin.ExecuteAsync("rollback; drop table t cascade; select temporalsql.drop_index('t_time')");
    }
}
