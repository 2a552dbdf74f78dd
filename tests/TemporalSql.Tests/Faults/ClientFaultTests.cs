using System.Data.Common;
using Dapper;
using Npgsql;
using TemporalSql.Soak;

namespace TemporalSql.Tests.Faults;

public sealed class ClientFaultTests(Clusters clusters) : ClusterTest(clusters)
{
    private const string Grow =
        "insert into bookings select -i, 50 * i, 50 * i + i % 999, i % 4, i % 1000 from generate_series(1, 20000) i";

    [Fact]
    public async Task Connection_CutDuringALoad()
    {
        Database database = await BookingsAsync();
        NpgsqlConnection sql = await ConnectAsync(database.Owner);
        await sql.ExecuteAsync(Grow);
        Relay relay = Own(new Relay(database.Cluster.Port));
        relay.CutNextLongAnswer();
        relay.CutNextLongAnswer();

        TemporalDataSource db = Wrap($"{database.Owner};Port={relay.Port}", options => options.Cache(Name));
        await EventuallyAsync(() => db.GetCacheStatus(Name).State == CacheState.Ready);
        Assert.Equal(2, relay.Cuts);
        await WriteAsync(database.Owner, 10);
        await AssertFollowedAsync(sql, db);
    }

    [Fact]
    public async Task Connection_CutDuringASync()
    {
        Database database = await BookingsAsync();
        NpgsqlConnection sql = await ConnectAsync(database.Owner);
        Relay relay = Own(new Relay(database.Cluster.Port));
        TemporalDataSource db = await CachedAsync($"{database.Owner};Port={relay.Port}");

        // The batch breaks off after a tenth of its rows. None may be applied, and all must come again.
        relay.CutNextLongAnswer();
        await sql.ExecuteAsync(Grow);
        Assert.Equal(await sql.QuerySingleAsync<long>("select count(*) from bookings"),
            await db.Index<long>(Name).Overlapping(null, null).CountAsync());
        Assert.Equal(1, relay.Cuts);
        await AssertFollowedAsync(sql, db);
    }

    /// <summary>
    /// The cache asks for changes on the caller's connection. If that breaks it, the caller must get the driver's
    /// error, which retry policies know.
    /// </summary>
    [Fact]
    public async Task Connection_BrokenUnderAStatement()
    {
        const string Statement = "select count(*) from bookings where s <= 5000 and e > 5000";
        Database database = await BookingsAsync();
        NpgsqlConnection sql = await ConnectAsync(database.Owner);
        TemporalDataSource db = await CachedAsync(database.Owner);
        await db.Engine.Router.Catalog.RefreshAsync([new(null, "bookings")], []);
        await using DbConnection connection = await db.OpenConnectionAsync();
        int process = await connection.QuerySingleAsync<int>("select pg_backend_pid()");
        Assert.Equal(await sql.QuerySingleAsync<long>(Statement), await connection.QuerySingleAsync<long>(Statement));

        await sql.ExecuteAsync($"select pg_terminate_backend({process}, 60000)");
        Assert.True((await Assert.ThrowsAnyAsync<NpgsqlException>(() => connection.QuerySingleAsync<long>(Statement)))
            .IsTransient);
        await AssertFollowedAsync(sql, db);
    }

    [Fact]
    public async Task Connections_EndedByTheServerUnderLoad()
    {
        Database database = await BookingsAsync();
        NpgsqlConnection admin = await ConnectAsync(database.Admin);
        TemporalDataSource db = await CachedAsync(database.Owner);
        Load load = Own(new Load(Workload, database.Owner, db));
        for (int round = 0; round < 4; round++)
        {
            await load.RunOnAsync();
            await admin.ExecuteAsync("select pg_terminate_backend(pid) from pg_stat_activity where usename = @Name",
                new { database.Name });
        }

        await load.RunOnAsync();
        await load.StopAsync(admin);
        Assert.InRange(load.Interruptions, 5, int.MaxValue);
        await Workload.RequireNothingLostAsync(admin);
        await EventuallyAsync(
            async () => await Record.ExceptionAsync(() => Audit.ProviderAsync(admin, db)) is not NpgsqlException);
        await AssertFollowedAsync(admin, db);
        await AssertSoundAsync(admin);
    }

    [Fact]
    public async Task Application_KilledUnderLoad()
    {
        Database database = await BookingsAsync();
        NpgsqlConnection sql = await ConnectAsync(database.Owner);
        TemporalDataSource survivor = await CachedAsync(database.Owner);
        string doomed = $"{database.Owner};Application Name=doomed";
        await using (Application writers = Application.Writing(Workload, doomed, statements: int.MaxValue))
        await using (Application cache =
            Application.Caching(Workload, doomed, statements: 0, queries: int.MaxValue, stream: 0))
        {
            // The lock stops each writer after its writes and before its commit.
            await Task.WhenAny(writers.Finished, cache.Finished, EventuallyAsync(
                sql, "(select min(step) from progress) > 25 and (select count(*) from pg_stat_activity "
                    + "where application_name = 'doomed') > 6")).Unwrap();
            await sql.ExecuteAsync("begin; lock table progress in share mode");
            await EventuallyAsync(sql,
                "count(*) = 4 from pg_locks where relation = 'progress'::regclass and not granted");
            Assert.False(writers.Finished.IsCompleted || cache.Finished.IsCompleted);
        }

        await sql.ExecuteAsync("commit");
        await EventuallyAsync(sql, "not exists (select from pg_stat_activity where application_name = 'doomed')");
        await Workload.RequireNothingLostAsync(sql);
        await AssertFollowedAsync(sql, survivor);

        await using Application nextWriters = Application.Writing(Workload, database.Owner, statements: 2000);
        await using Application nextCache =
            Application.Caching(Workload, database.Owner, statements: 2000, queries: 400, stream: 1);
        await Together.RunAsync(nextWriters.Finished, nextCache.Finished);
        Limits.RequireAnswersFromMemory((await nextCache.Finished)[^1]);
        await Workload.RequireNothingLostAsync(sql);
        await AssertFollowedAsync(sql, survivor);
        await AssertSoundAsync(sql);
    }

    [Fact]
    public async Task MemoryBudget_PassedUnderLoadAndMetAgain()
    {
        Database database = await BookingsAsync();
        NpgsqlConnection sql = await ConnectAsync(database.Owner);
        TemporalDataSource db = Wrap(database.Owner, options => options.Cache(Name).MemoryBudget = 1_500_000);
        await db.WaitForCacheAsync(Name);
        Load load = Own(new Load(Workload, database.Owner, db));
        await load.RunOnAsync();

        // These rows lie before every window that the load asks about.
        await sql.ExecuteAsync("insert into bookings select -i, -i - 5, -i, 0, 1 from generate_series(1000, 30000) i");
        await EventuallyAsync(() => db.GetCacheStatus(Name).State == CacheState.Unavailable);
        Assert.Contains("MemoryBudget", db.GetCacheStatus(Name).Reason);
        await load.RunOnAsync();
        await load.StopAsync(sql);
        Assert.Equal(0, db.GetCacheStatus(Name).Bytes);
        await Audit.ProviderAsync(sql, db);

        await sql.ExecuteAsync("delete from bookings where id < 0");
        await Workload.RequireNothingLostAsync(sql);
        await AssertReloadedAsync(sql, db);
        await AssertSoundAsync(sql);
    }
}
