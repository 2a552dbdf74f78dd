using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;
using TemporalSql.Provider.Management;
using TemporalSql.Tests.Cli;

namespace TemporalSql.Tests.Management;

public sealed class IndexManagerTests(Server server) : ToolTest(server)
{
    private const string RoleSettings = """
        alter role current_user set statement_timeout = '400ms';
        alter role current_user set lock_timeout = '10ms';
        alter role current_user set default_transaction_isolation = 'serializable';
        """;

    private const string SettingsQuery = """
        select concat_ws(' ', pg_backend_pid(), current_setting('statement_timeout'), current_setting('lock_timeout'),
                         current_setting('default_transaction_isolation'))
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task CreateIndex_UnderRoleTimeouts_WaitsForWriterAndRestoresSettings(bool cancel)
    {
        await InstallAsync(Bookings);
        await Sql.ExecuteAsync(RoleSettings);
        await using TemporalDataSource db = CreateSingleSessionSource();
        string expectedSettings = await ReadSettingsAsync(db);
        await Sql.ExecuteAsync("begin; update bookings set price = 0 where id = 1");

        using CancellationTokenSource cancellation = new();
        Task<string> build = db.CreateIndexAsync(
            "bookings", "starts_at", "ends_at", index => (index.CountSummary, index.TrackChanges) = (true, true),
            cancellation.Token);
        const string HasOutlastedTimeout = """
            select count(*) > 0 from pg_locks l
            where l.waitstart < clock_timestamp() - interval '0.5s' and pg_backend_pid() = any (pg_blocking_pids(l.pid))
            """;
        while (!build.IsCompleted && !await Sql.QuerySingleAsync<bool>(HasOutlastedTimeout))
        {
            await Task.Delay(20);
        }

        if (cancel)
        {
            await cancellation.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => build);
        }
        else
        {
            await Sql.ExecuteAsync("commit");
            Assert.Equal("bookings_time", await build);
            await db.RebuildIndexAsync("bookings_time");
            Assert.True(await Sql.QuerySingleAsync<bool>("select every(ok) from temporalsql.verify('bookings_time')"));
            await db.DropIndexAsync("bookings_time");
        }

        Assert.EndsWith("400ms 10ms serializable", expectedSettings);
        Assert.Equal(expectedSettings, await ReadSettingsAsync(db));
    }

    [Fact]
    public async Task CreateIndex_BehindPoolerUnderSerializable_Succeeds()
    {
        await InstallAsync(Bookings + "alter role current_user set default_transaction_isolation = 'serializable'");
        await using PgBouncer pooler = await Pooler.StartAsync(Database + ";Search Path=public");
        await using TemporalDataSource db = NpgsqlDataSource.Create(pooler.ConnectionString).WithTemporalSql();

        await db.CreateIndexAsync(
            "bookings", "starts_at", "ends_at", index => (index.CountSummary, index.TrackChanges) = (true, true));

        (await RunAsync("verify")).Ends(0, "0 failed");
        Assert.EndsWith("serializable", await ReadSettingsAsync(db));
    }

    [Fact]
    public async Task Build_OnOlderFormat_SaysToInstall()
    {
        await InstallAsync(Bookings);
        (await RunAsync("index", "bookings", "starts_at", "ends_at")).Ends(0);
        await Sql.ExecuteAsync("update temporalsql.format set version = version - 1");
        await using TemporalDataSource db = CreateSingleSessionSource();

        Func<Task>[] builds =
        [
            () => db.CreateIndexAsync("bookings", "starts_at", "ends_at"), () => db.RebuildIndexAsync("bookings_time"),
        ];
        foreach (Func<Task> build in builds)
        {
            Exception error = await Assert.ThrowsAsync<InvalidOperationException>(build);
            Assert.Contains("temporalsql install", error.Message);
        }

        foreach (string line in (string[])["status", "verify", "repair bookings", "index bookings starts_at ends_at"])
        {
            (await RunAsync(line.Split(' '))).Ends(4, "temporalsql install");
        }

        (await RunAsync("uninstall")).Ends(0, "public.bookings_time");
    }

    [Fact]
    public async Task LockRetryPolicy_AfterTimeout_RethrowsLockFailure()
    {
        ManualClock clock = new();
        int retryCount = 0;
        LockRetryPolicy policy = new()
        {
            RetryDelay = TimeSpan.Zero,
            Timeout = TimeSpan.FromSeconds(3),
            TimeProvider = clock,
            OnRetry = () => (clock.Seconds, retryCount) = (clock.Seconds + 1, retryCount + 1),
        };
        Task FailAsync(Exception error) =>
            policy.ExecuteAsync(() => Task.FromException(error), thrown => thrown is TimeoutException, default);

        await Assert.ThrowsAsync<FormatException>(() => FailAsync(new FormatException()));
        Assert.Equal(0, retryCount);
        await Assert.ThrowsAsync<TimeoutException>(() => FailAsync(new TimeoutException()));
        Assert.Equal(3, retryCount);
    }

    private static async Task<string> ReadSettingsAsync(TemporalDataSource db)
    {
        await using System.Data.Common.DbCommand command = db.Inner.CreateCommand(SettingsQuery);
        return (string)(await command.ExecuteScalarAsync())!;
    }

    private TemporalDataSource CreateSingleSessionSource() => NpgsqlDataSource
        .Create(Database + ";Pooling=true;Maximum Pool Size=1;No Reset On Close=true").WithTemporalSql();

    private sealed class ManualClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
