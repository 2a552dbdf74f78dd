using System.Data.Common;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.DropIn;

/// <summary>A rewritten statement that writes, or may, runs exactly once.</summary>
public sealed class WriteTests(Server server) : DropInTest(server)
{
    private const string Counted = $"update b set guest = 'run ' || nextval('runs') where {Overlap} and id = @id";

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Sql.ExecuteAsync("create sequence runs minvalue 0 start 0; select nextval('runs')");
    }

    [Theory]
    [InlineData(Counted, true, false)]
    [InlineData(Counted, false, false)]
    [InlineData(Counted, false, true)]
    [InlineData($"select nextval('runs') from b where {Overlap} and id = @id", false, false)]
    [InlineData($"select n from counting where {Overlap} and id = @id", false, false)]
    [InlineData($"select n from counting where {Overlap} and id = @id", false, true)]
    [InlineData(
        $"select 1 from b, (select nextval('runs') offset 0) r (n) where {Overlap} and n > 0 and id = @id",
        true,
        false)]
    public async Task SideEffect_HappensOnceInEachRun(string sql, bool always, bool shadow)
    {
        await Sql.ExecuteAsync("""
            create view counting as select b.*, r.n from b, (select nextval('runs'), pg_sleep(0.002) offset 0) r (n)
            """);
        TemporalConnection db = await OpenAsync(options => options.Shadow = shadow, always: always);
        for (int run = 0; run < 25; run++)
        {
            await Outcome.OfAsync(db, sql, Window);
        }

        Assert.Equal(25, await RunsAsync());
        Assert.True(!always || Routes.Taken.All(taken => taken.Route == StatementRoute.Index));
    }

    [Theory]
    [InlineData("perform 1 from missing", "42P01", false)]
    [InlineData("perform 1 from missing", "42P01", true)]
    [InlineData("perform 1 / 0", "22012", false)]
    [InlineData("raise insufficient_privilege", "42501", false)]
    public async Task ErrorInATrigger_IsTheApplicationsAndIsNotRetried(string fault, string state, bool inTransaction)
    {
        await Sql.ExecuteAsync($"""
            create function fail() returns trigger language plpgsql as $$ begin {fault}; end $$;
            create trigger fail before update on b for each row execute function fail()
            """);
        TemporalConnection db = await OpenAsync();
        for (int run = 1; run <= 3; run++)
        {
            await using DbTransaction? transaction = inTransaction ? await db.BeginTransactionAsync() : null;
            Assert.StartsWith($"error {state}", Assert.Single(await Outcome.OfAsync(db, Counted, Window)));
            Assert.Equal(run, await RunsAsync());
        }
    }

    [Theory]
    [InlineData("select temporalsql.drop_index('b_time')", false)]
    [InlineData("select temporalsql.drop_index('b_time')", true)]
    [InlineData("select temporalsql.rebuild('b_time', 'ritree')", true)]
    [InlineData(
        "select temporalsql.drop_index('b_time'); alter table b alter s type timestamp, alter e type timestamp", true)]
    [InlineData("alter table b rename to old; create table b as table old", false)]
    public async Task Write_OutlivesAChangeToTheIndex(string change, bool inTransaction)
    {
        TemporalConnection db = await OpenAsync();
        await Outcome.OfAsync(db, Counted, Window);
        await Outcome.OfAsync(db, Counted, Window);
        await Sql.ExecuteAsync(change);

        await using DbTransaction? transaction = inTransaction ? await db.BeginTransactionAsync() : null;
        string[] outcome = await Outcome.OfAsync(db, Counted, Window);
        await (transaction?.CommitAsync() ?? Task.CompletedTask);

        Assert.Equal("1 written", outcome[^1]);
        Assert.Equal("run 3", await Sql.QuerySingleAsync<string>("select guest from b where id = 212"));
    }

    [Fact]
    public async Task WritesAndLocks_InATransaction_TakeNoSubtransactionAndLeaveNoSetting()
    {
        TemporalConnection db = await OpenAsync();
        await using DbTransaction transaction = await db.BeginTransactionAsync();
        await db.ExecuteAsync("set local max_parallel_workers_per_gather = 7");
        await AssertSameAsync(db, StatementRoute.Index, $"select id from b where {Overlap} for key share");
        await Outcome.OfAsync(db, $"update b set guest = 'x' where {Overlap}", Window);
        Assert.Equal(StatementRoute.Index, Routes.Pop());

        // A row that a subtransaction wrote would bear that one's id.
        Assert.True(await db.QuerySingleAsync<bool>(
            "select bool_and(xmin::text = pg_current_xact_id()::text) from b where guest = 'x'"));
        Assert.Equal("7", await db.QuerySingleAsync<string>("show max_parallel_workers_per_gather"));
        Assert.Equal(
            await db.QueryAsync<int>("select id from b where guest <> 'x' order by id"),
            await Sql.QueryAsync<int>("select id from b order by id for update skip locked"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Batch_GivesEachCommandItsResultAndItsCount(bool inTransaction)
    {
        string[] texts =
        [
            "select count(*) from rooms",
            $"update b set guest = guest where {Overlap}",
            "select id from b where @t between s and e",
            "update rooms set name = name",
        ];

        DbBatch Batch(DbConnection connection)
        {
            DbBatch batch = Own(connection.CreateBatch());
            foreach (NpgsqlBatchCommand command in texts.Select(sql => new NpgsqlBatchCommand(sql)))
            {
                command.Parameters.AddRange(Window);
                batch.BatchCommands.Add(command);
            }

            return batch;
        }

        async Task<string[]> RunAsync(DbConnection connection)
        {
            await using DbTransaction? transaction = inTransaction ? await connection.BeginTransactionAsync() : null;
            DbBatch batch = Batch(connection);
            List<string> seen = [];
            await using (DbDataReader reader = await batch.ExecuteReaderAsync())
            {
                seen.AddRange(await Outcome.OfAsync(reader, ordered: false, async: true));
            }

            seen.AddRange(batch.BatchCommands.Select(command => $"{command.RecordsAffected} {command.CommandText}"));
            seen.Add($"{Batch(connection).ExecuteNonQuery()}");
            seen.Add($"{await Batch(connection).ExecuteScalarAsync()}");
            return [.. seen];
        }

        Assert.Equal(await RunAsync(Sql), await RunAsync(await OpenAsync()));
        Assert.Equal([StatementRoute.Index], Routes.Taken.Select(taken => taken.Route).Distinct());
    }

    private Task<long> RunsAsync() => Sql.QuerySingleAsync<long>("select last_value from runs");
}
