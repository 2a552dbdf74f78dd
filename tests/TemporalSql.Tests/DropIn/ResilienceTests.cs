using System.Data;
using System.Data.Common;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.DropIn;

/// <summary>The database or the session changes under a running application.</summary>
public sealed class ResilienceTests(Server server) : DropInTest(server)
{
    private const string Query = $"select * from b where {Overlap}";
    private const string Drop = "select temporalsql.drop_index('b_time');";

    public enum Setting
    {
        Plain,
        InTransaction,
        Cached,
        Unprepared,
    }

    public static TheoryData<string, Setting> Changes()
    {
        TheoryData<string, Setting> cases = [];
        foreach (string change in new[]
        {
            Drop,
            "alter table b add note text default 'x'",
            "alter table b drop guest",
            "alter table b rename guest to visitor",
            "alter table b rename s to x; alter table b rename e to s; alter table b rename x to e",
            $"{Drop} alter table b alter s type date, alter e type date",
            $"{Drop} alter table b alter s type timestamp using s at time zone 'Asia/Tokyo', "
                + "alter e type timestamp using e at time zone 'Asia/Tokyo'",
            "alter table b rename to old; create view b as select * from old where id % 2 = 0",
            "alter table b rename to old; create table b as select * from old where id % 2 = 0",
            "alter table b rename s to x; alter table b rename e to s; alter table b rename x to e; "
                + "select temporalsql.rebuild('b_time')",
            "drop table b cascade",
        })
        {
            Array.ForEach(Enum.GetValues<Setting>(), setting => cases.Add(change, setting));
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Changes))]
    public async Task Query_OutlivesAChangeToTheTable(string change, Setting setting)
    {
        (bool inTransaction, bool cached) = (setting == Setting.InTransaction, setting == Setting.Cached);
        TemporalConnection db = await OpenAsync(options =>
        {
            options.PrepareStatements = setting != Setting.Unprepared;
            _ = cached ? options.Cache("b_time", cache => cache.Columns.Add("guest")) : null;
        });
        await AssertSameAsync(db, cached ? StatementRoute.Memory : StatementRoute.Index, Query);
        if (inTransaction)
        {
            await db.ExecuteAsync("begin; insert into rooms values (99, 'kept')");
        }

        await Sql.ExecuteAsync(change);
        string[] expected = await Outcome.OfAsync(Sql, Query, Window);
        Assert.Equal(expected, await Outcome.OfAsync(db, Query, Window));
        if (inTransaction && !expected[0].StartsWith("error", StringComparison.Ordinal))
        {
            await db.ExecuteAsync("commit");
            Assert.Equal("kept", await Sql.QuerySingleAsync<string>("select name from rooms where room = 99"));
        }
    }

    [Theory]
    [InlineData("select * from b where {0}", true)]
    [InlineData("select x::text, count(*) over () from b x where {0} and room = 2 order by id limit 3", true)]
    [InlineData("select id, xmin::text from b where {0}", false)]
    [InlineData("select id, guest from b where {0} group by id", false)]
    [InlineData("select id from b where {0} for update", false)]
    public async Task Query_WhereNothingIsPrepared_TakesTheKeptProbeIfItIsPlain(string text, bool isPlain)
    {
        string query = text.Replace("{0}", Overlap);
        TemporalConnection db = await OpenAsync(options => options.PrepareStatements = false);
        await AssertSameAsync(db, StatementRoute.Index, query);

        StatementPlan plan = await db.ExplainAsync(query, new { from = From, to = From.AddHours(3) });
        Assert.Equal(isPlain, plan.RewrittenSql!.Contains("b_time_kept_probe"));
        Assert.DoesNotContain(Routes.Messages, message => message.Contains("refused"));
    }

    [Theory]
    [InlineData("create temporary table b as select * from b where id % 2 = 0")]
    [InlineData(
        "create schema {other}; create table {other}.b as select * from b where id % 2 = 0; set search_path = {other}")]
    [InlineData(
        "create schema {other}; create table {other}.b as select * from b where id % 2 = 0; select hidden('{other}')")]
    public async Task Query_FollowsTheSessionsOwnMeaningOfAName(string change)
    {
        await Sql.ExecuteAsync(
            "create function hidden(path text) returns text language sql as $$ "
                + "select set_config('search_path', path, false) $$");
        TemporalConnection db =
            await OpenAsync(options => options.Cache("b_time", Freshness.Bounded(TimeSpan.FromHours(1))));
        const string Count = $"select count(*) from b where {Overlap} and id % 1 = 0";
        const string Keys = $"select id from b where {Overlap}";
        await AssertSameAsync(db, StatementRoute.Memory, Keys);

        await db.ExecuteAsync(change.Replace("{other}", Schema + "_other"));
        foreach (string query in new[] { Count, Keys })
        {
            Assert.Equal(
                await Outcome.OfAsync(Sql, query + " and id % 2 = 0", Window),
                await Outcome.OfAsync(db, query, Window));
        }

        await Sql.ExecuteAsync($"drop schema if exists {Schema}_other cascade");
    }

    [Theory]
    [InlineData("grant select (id, s, e) on b to {role}")]
    [InlineData(
        "grant select on b to {role}; alter table b enable row level security; "
            + "create policy even on b using (id % 2 = 0)")]
    [InlineData("select 1")]
    public async Task Query_GetsWhatItsRoleMaySee(string grant)
    {
        (string role, string stranger) = await StrangerAsync();
        await Sql.ExecuteAsync(grant.Replace("{role}", role));
        NpgsqlConnection bare = await ConnectAsync(stranger);
        const string Keys = $"select id from b where {Overlap}";
        await AssertSameAsync(await OpenAsync(connectionString: stranger), StatementRoute.AsWritten, Keys, bare: bare);

        // The owner's cache holds every row, and must not lend them to a role that the session takes on.
        await (await AdminAsync()).ExecuteAsync(
            $"grant {role} to {new NpgsqlConnectionStringBuilder(ConnectionString).Username}");
        TemporalConnection owner =
            await OpenAsync(options => options.Cache("b_time", Freshness.Bounded(TimeSpan.FromHours(1))));
        await owner.ExecuteAsync($"set role {role}");
        await AssertSameAsync(owner, StatementRoute.AsWritten, Keys, bare: bare);
        await owner.ExecuteAsync("reset role");
        await AssertSameAsync(owner, StatementRoute.Memory, Keys);
    }

    [Fact]
    public async Task Query_InATransaction_SeesItsWritesAndKeepsItsSavepoints()
    {
        TemporalConnection db = await OpenAsync(options => options.Cache("b_time"));
        object window = new { from = From, to = From.AddHours(3) };
        const string Count = $"select count(*) from b where {Overlap}";
        long before = await db.ExecuteScalarAsync<long>(Count, window);

        await using DbTransaction transaction = await db.BeginTransactionAsync();
        await transaction.SaveAsync("mine");
        await db.ExecuteAsync("delete from b");
        Assert.Empty(await db.QueryAsync<int>($"select id from b where {Overlap}", window));
        Assert.Equal(StatementRoute.Index, Routes.Pop());

        await Assert.ThrowsAsync<PostgresException>(
            () => db.ExecuteScalarAsync($"select 1 / count(*) from b where {Overlap}", window));
        PostgresException next =
            await Assert.ThrowsAsync<PostgresException>(() => db.ExecuteScalarAsync(Count, window));
        Assert.Equal(PostgresErrorCodes.InFailedSqlTransaction, next.SqlState);
        await transaction.RollbackAsync("mine");
        Assert.Equal(before, db.QueryFirst<long>(Count, window));
        Assert.Equal(before, db.ExecuteScalar<long>(Count, window));
        await transaction.CommitAsync();
    }

    [Fact]
    public async Task Literals_AreNotFrozenByPreparing()
    {
        TemporalConnection db = await OpenAsync();
        const string Local = "select id from b where s <= '2024-03-05 10:00' and e > '2024-03-05 10:00'";
        const string Now = "select id from b where s <= 'now' and e > 'now'";
        await AssertSameAsync(db, StatementRoute.Index, Local);
        await AssertSameAsync(db, StatementRoute.Index, Now.Replace("select id", "select count(*)"));

        await db.ExecuteAsync("set timezone = 'Asia/Tokyo'");
        await Sql.ExecuteAsync(
            "set timezone = 'Asia/Tokyo'; insert into b values (1000, 1, '', clock_timestamp(), 'infinity')");
        await AssertSameAsync(db, StatementRoute.Index, Local);
        await AssertSameAsync(db, StatementRoute.Index, Now.Replace("select id", "select count(*)"));
    }

    [Fact]
    public async Task RewrittenQuery_CanBeCancelledAndClosesItsConnection()
    {
        TemporalConnection db = await OpenAsync();
        await using DbCommand slow = Outcome.Command(db, $"select pg_sleep(60) from b where {Overlap}", Window);
        Task running = slow.ExecuteScalarAsync();
        await EventuallyAsync(() => Sql.QuerySingle<bool>(
            "select exists (select from pg_stat_activity "
                + $"where wait_event = 'PgSleep' and application_name = '{Schema}')"));
        slow.Cancel();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);

        DbDataReader closing =
            await Outcome.Command(db, Query, Window).ExecuteReaderAsync(CommandBehavior.CloseConnection);
        await closing.DisposeAsync();
        Assert.Equal((StatementRoute.Index, ConnectionState.Closed), (Routes.Pop(), db.State));
    }

    [Fact]
    public async Task RefusedText_IsGivenUpOn()
    {
        await Sql.ExecuteAsync(
            "create table n as select i as s, i + 2 as e from generate_series(1, 50) i; "
                + "select temporalsql.create_index('n', 's', 'e')");
        TemporalConnection db = await OpenAsync();
        for (int i = 0; i < 4; i++)
        {
            await AssertSameAsync(
                db, StatementRoute.AsWritten, "select s from n where s <= @x and e > @x", [new("x", 7.5)]);
        }

        // Once for each route.
        Assert.Equal(3, Routes.Messages.Count(message => message.Contains("refused")));
    }

    [Fact]
    public async Task NewIndex_IsNoticedWithoutARestart()
    {
        await Sql.ExecuteAsync(Drop);
        TemporalConnection db = await OpenAsync();
        await AssertSameAsync(db, StatementRoute.AsWritten, Query);
        await db.ExecuteAsync("select temporalsql.create_index('b', 's', 'e')");
        await EventuallyAsync(
            () => db.Query(Query, new { from = From, to = From }).Any() && Routes.Pop() == StatementRoute.Index);
    }
}
