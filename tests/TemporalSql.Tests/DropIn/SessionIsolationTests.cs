using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.DropIn;

/// <summary>TemporalSql's settings, trial runs and prepared statements do not affect the application.</summary>
public sealed class SessionIsolationTests(Server server) : DropInTest(server)
{
    private const string Settings = """
        concat_ws(' ', current_setting('enable_nestloop'), current_setting('jit'), current_setting('plan_cache_mode'),
            current_setting('max_parallel_workers_per_gather'), current_setting('transaction_read_only'),
            current_setting('statement_timeout'))
        """;

    private static readonly object Parameters = new { from = From, to = From.AddHours(3) };

    [Theory]
    [InlineData($"update b set guest = name from rooms r where r.room = b.room and {Overlap}")]
    [InlineData($"update b set guest = 'x' where {Overlap}")]
    [InlineData($"select record_settings() from b join rooms using (room) where {Overlap}")]
    public async Task Execute_UserCode_SeesTheSessionSettings(string sql)
    {
        await Sql.ExecuteAsync($"""
            create table observed (settings text);
            create function record_settings() returns int language sql
                as $$ insert into observed select {Settings} returning 1 $$;
            create function on_update() returns trigger language plpgsql
                as $$ begin perform record_settings(); return null; end $$;
            create trigger before_update before update on b execute function on_update();
            create constraint trigger at_commit after update on b initially deferred
                for each row execute function on_update();
            """);
        TemporalConnection db = await OpenAsync();
        for (int run = 0; run < 4; run++)
        {
            await db.ExecuteAsync(sql, Parameters);
            Assert.Equal(StatementRoute.Index, Routes.Pop());
        }

        Assert.Equal(
            await Sql.QueryAsync<string>($"select {Settings}"),
            await Sql.QueryAsync<string>("select distinct settings from observed"));
    }

    [Fact]
    public async Task Execute_CancelledByAdministratorOrTimedOut_FailsOnEveryRun()
    {
        const string Query = $"select count(*) from b where {Overlap}";
        TemporalConnection db = await OpenAsync(options => options.PrepareStatements = false, always: false);
        int processId = await db.ExecuteScalarAsync<int>("select pg_backend_pid()");
        NpgsqlConnection observer = await ConnectAsync();

        // The lock makes the first runs slow, so that the later ones are trial runs with a long timeout.
        for (int run = 0; run < 6; run++)
        {
            await Sql.ExecuteAsync("begin; lock table b");
            Task execution = db.ExecuteAsync(Query, Parameters);
            await EventuallyAsync(() => observer.ExecuteScalar<bool>(
                $"select exists (select from pg_locks where pid = {processId} and not granted)"));
            if (run < 3)
            {
                await Sql.ExecuteAsync("select pg_sleep(0.2); rollback");
                await execution;
                continue;
            }

            await Sql.ExecuteAsync($"select pg_cancel_backend({processId}), pg_sleep(0.05); rollback");
            Assert.Equal("57014", (await Assert.ThrowsAsync<PostgresException>(() => execution)).SqlState);
        }

        await db.ExecuteAsync("set statement_timeout = 50");
        await Sql.ExecuteAsync("begin; lock table b");
        PostgresException error = await Assert.ThrowsAsync<PostgresException>(() => db.ExecuteAsync(Query, Parameters));
        await Sql.ExecuteAsync("rollback");
        Assert.Equal("57014", error.SqlState);
    }

    [Fact]
    public async Task Execute_ManyDistinctTexts_EvictsTheLeastRecentlyUsed()
    {
        TemporalConnection db = await OpenAsync();
        for (int literal = 1000; literal < 1090; literal++)
        {
            foreach (int value in new[] { literal, literal, 1000 })
            {
                await db.ExecuteAsync($"select id from b where {Overlap} and id <> {value}", Parameters);
            }
        }

        string[] texts = [.. await db.QueryAsync<string>("select statement from pg_prepared_statements")];
        Assert.InRange(texts.Length, 3, 128);
        Assert.Contains(texts, text => text.Contains("id <> 1000"));
        Assert.Contains(texts, text => text.Contains("id <> 1089"));
        Assert.DoesNotContain(texts, text => text.Contains("id <> 1001"));
    }

    [Fact]
    public async Task Execute_PreparingBehindAPooler_ReturnsItsOwnRows()
    {
        await using PgBouncer pooler = await Pooler.StartAsync(ConnectionString);
        TemporalConnection[] clients =
        [
            await OpenAsync(options => options.PrepareStatements = true, pooler.ConnectionString),
            await OpenAsync(options => options.PrepareStatements = true, pooler.ConnectionString),
        ];
        for (int run = 0; run < 24; run++)
        {
            string sql = $"select id + {run % 2} from b where {Overlap} order by id";
            Assert.Equal(
                await Sql.QueryAsync<int>(sql, Parameters), await clients[run % 2].QueryAsync<int>(sql, Parameters));
        }
    }
}
