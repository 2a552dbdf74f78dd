using System.Data.Common;
using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.Faults;

public sealed class ServerFaultTests(Clusters clusters) : ClusterTest(clusters)
{
    [Fact]
    public async Task Server_KilledAndRestartedUnderLoad()
    {
        Database database = await BookingsAsync(await OwnClusterAsync());
        TemporalDataSource db = await CachedAsync(database.Owner);
        Load load = Own(new Load(Workload, database.Owner, db));
        for (int loads = 2; loads <= 3; loads++)
        {
            await load.RunOnAsync();
            await database.Cluster.KillAsync();
            await database.Cluster.RestartAsync();
            await EventuallyAsync(() => db.GetCacheStatus(Name) is { State: CacheState.Ready } status
                && status.Loads == loads);
        }

        await load.RunOnAsync();
        NpgsqlConnection sql = await ConnectAsync(database.Owner);
        await load.StopAsync(sql);
        Assert.InRange(load.Interruptions, 10, int.MaxValue);
        await Workload.RequireNothingLostAsync(sql);
        await AssertFollowedAsync(sql, db, loads: 3);
        await AssertSoundAsync(sql);
    }

    /// <summary>
    /// The server recovers without restarting, and hands the lost transaction's id to another before the cache looks
    /// again.
    /// </summary>
    [Fact]
    public async Task Server_LosesAnAsynchronousCommitThatTheCacheHasSeen()
    {
        Database database = await BookingsAsync(await OwnClusterAsync("autovacuum=off", "bgwriter_lru_maxpages=0"));
        NpgsqlConnection admin = await ConnectAsync(database.Admin);
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs signals.");
        TemporalDataSource db = await CachedAsync($"{database.Owner};Maximum Pool Size=1");

        // With the WAL writer stopped, nothing takes the commit to disk.
        int walWriter =
            await admin.QuerySingleAsync<int>("select pid from pg_stat_activity where backend_type = 'walwriter'");
        Tool.Run("sh", ["-c", $"kill -STOP {walWriter}"]);
        await admin.ExecuteAsync("set synchronous_commit = off; insert into bookings values (-1, 0, null, 0, 5000)");
        Assert.Equal([-1], await db.Index<long>(Name).At(5).TopAsync<long>(1));

        // Holding the pool's one connection keeps the cache from polling.
        NpgsqlConnection sql = Own(new NpgsqlConnection($"{database.Owner};Pooling=false"));
        await using (DbConnection held = await db.Inner.OpenConnectionAsync())
        {
            Tool.Run("sh", ["-c", $"kill -KILL {walWriter}"]);
            await EventuallyAsync(
                async () => await Record.ExceptionAsync(() => held.ExecuteAsync("select 1")) is not null);
            await using DbConnection again = await RetryAsync(async () => await db.Inner.OpenConnectionAsync());
            await sql.OpenAsync();
            Assert.Equal(0, await sql.QuerySingleAsync<long>("select count(*) from bookings where id = -1"));
            await WriteAsync(database.Owner, 10);
        }

        await AssertReloadedAsync(sql, db);
        await AssertSoundAsync(sql);
    }

    [Fact]
    public async Task Failover_ToAReplicaThatIsBehind()
    {
        Database primary = await BookingsAsync(await OwnClusterAsync());
        Database replica = primary with { Cluster = Own(await primary.Cluster.StartStandbyAsync()) };
        string either =
            $"{primary.Owner};Host=127.0.0.1:{primary.Cluster.Port},127.0.0.1:{replica.Cluster.Port};Target Session "
            + "Attributes=primary;Host Recheck Seconds=0";
        TemporalDataSource db = await CachedAsync(either);

        NpgsqlConnection admin = await ConnectAsync(replica.Admin);
        await admin.ExecuteAsync("alter system set primary_conninfo = ''");
        await admin.ExecuteAsync("select pg_reload_conf()");
        await EventuallyAsync(admin,
            "current_setting('primary_conninfo') = '' and not exists (select from pg_stat_wal_receiver)");
        NpgsqlConnection old = await ConnectAsync(primary.Owner);
        await old.ExecuteAsync("update bookings set e = e + 100000 where id % 3 = 0; "
            + "insert into bookings values (-1, 0, null, 0, 5000)");
        await AssertFollowedAsync(old, db);

        // The new primary hands out the lost transaction ids again.
        await primary.Cluster.KillAsync();
        NpgsqlConnection sql = await ConnectAsync(replica.Owner);
        await replica.Cluster.PromoteAsync();
        await WriteAsync(replica.Owner, 20);
        await RetryAsync(() => db.Index<long>(Name).At(5).CountAsync());

        await Workload.RequireNothingLostAsync(sql);
        await AssertReloadedAsync(sql, db);
        await WriteAsync(replica.Owner, 20);
        await AssertFollowedAsync(sql, db, loads: 2);
        await AssertSoundAsync(sql);
    }

    /// <summary>As an application does while its server comes back.</summary>
    private static async Task<T> RetryAsync<T>(Func<Task<T>> attempt)
    {
        T result = default!;
        await EventuallyAsync(async () => await Record.ExceptionAsync(async () => result = await attempt()) switch
        {
            null => true,
            NpgsqlException => false,
            Exception other => throw other,
        });
        return result;
    }
}
