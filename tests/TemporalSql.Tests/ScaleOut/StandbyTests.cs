using Dapper;
using Npgsql;
using TemporalSql.Tests.Faults;

namespace TemporalSql.Tests.ScaleOut;

public sealed class StandbyTests(Clusters clusters) : ClusterTest(clusters)
{
    private Database _primary = null!;
    private Database _standby = null!;
    private NpgsqlConnection _writes = null!;
    private NpgsqlConnection _reads = null!;

    [Fact]
    public async Task Standby_AnswersAndFeedsACacheUnderLoad()
    {
        await StartAsync();
        TemporalDataSource db = await CachedAsync(_standby.Owner);
        Load load = Own(new Load(Workload, _primary.Owner, db, _standby.Owner));
        for (int round = 0; round < 5; round++)
        {
            await load.RunOnAsync();
        }

        await load.StopAsync(_writes);
        await ReplayAsync();
        Assert.Equal(0, load.Interruptions);
        await Workload.RequireNothingLostAsync(_reads);
        await AssertFollowedAsync(_reads, db);
        await AssertSoundAsync(_reads);
        Assert.Null(await ProblemAsync(_reads));
        await Audit.ProviderAsync(_reads, Wrap(_standby.Owner));
    }

    /// <summary>
    /// A standby's snapshot lists no open transactions, so its text is the same before and after the middle one
    /// commits.
    /// </summary>
    [Fact]
    public async Task Cache_SeesCommitsOutOfOrderAndSubtransactions()
    {
        await StartAsync();
        TemporalDataSource early = await CachedAsync(_standby.Owner);
        NpgsqlConnection oldest = await BeginAsync(Insert(1));
        NpgsqlConnection middle =
            await BeginAsync($"savepoint a; {Insert(2)}; savepoint b; {Insert(3)}; rollback to b");
        NpgsqlConnection undone = await BeginAsync(Insert(4));

        // Past 64 subtransactions the standby stops listing them even to itself.
        NpgsqlConnection nested =
            await BeginAsync(string.Concat(Enumerable.Range(100, 150).Select(id => $"savepoint s; {Insert(id)};")));
        await BeginAsync($"{Insert(5)}; prepare transaction 'later'");
        await _writes.ExecuteAsync(Insert(6));
        await ReplayAsync();
        TemporalDataSource late = await CachedAsync(_standby.Owner);

        // Pruning meanwhile must not pass for having missed something.
        for (int period = 0; period < 3; period++)
        {
            await WriteAsync(_primary.Owner, 3);
            await FollowedAsync(early, late);
            await Aging.PassRetentionAsync(_writes);
        }

        foreach ((NpgsqlConnection open, string end) in new[] { (middle, "commit"), (undone, "rollback"),
            (_writes, "commit prepared 'later'"), (nested, "commit"), (oldest, "commit") })
        {
            await FollowedAsync(early, late);
            await open.ExecuteAsync(end);
        }

        await FollowedAsync(early, late);
        Assert.Equal(154, await _reads.QuerySingleAsync<long>("select count(*) from bookings where id < 0"));
        await AssertSoundAsync(_reads);
    }

    [Fact]
    public async Task Cache_ReloadsWhenItFellBehindThePruning()
    {
        await StartAsync();
        TemporalDataSource db = await CachedAsync($"{_standby.Owner};Maximum Pool Size=1");
        NpgsqlConnection open = await BeginAsync(Insert(1));
        await _writes.ExecuteAsync(Insert(2));
        await FollowedAsync(db);

        // Holding the pool's one connection keeps the cache from polling.
        await using (await db.Inner.OpenConnectionAsync())
        {
            await open.ExecuteAsync("commit");
            await Aging.PassRetentionAsync(_writes);
            await Aging.PassRetentionAsync(_writes);
            await ReplayAsync();
            Assert.Equal(0, await _reads.QuerySingleAsync<long>($"select count(key1) from {Name}_changes"));
        }

        await AssertReloadedAsync(_reads, db);
    }

    [Fact]
    public async Task Cache_CarriesOnThroughAPromotion()
    {
        await StartAsync();
        TemporalDataSource db = await CachedAsync(_standby.Owner);
        await BeginAsync(Insert(1));
        await BeginAsync($"{Insert(2)}; prepare transaction 'later'");
        await WriteAsync(_primary.Owner, 10);
        await FollowedAsync(db);

        await _primary.Cluster.KillAsync();
        await _standby.Cluster.PromoteAsync();
        await WriteAsync(_standby.Owner, 10);
        await AssertFollowedAsync(_reads, db);
        await _reads.ExecuteAsync("commit prepared 'later'");
        await AssertFollowedAsync(_reads, db);
        Assert.Equal([-2], await _reads.QueryAsync<long>("select id from bookings where id < 0"));
        await AssertSoundAsync(_reads);
    }

    private static string Insert(int id) => $"insert into bookings values (-{id}, {id * 1000}, null, 0, {1000 + id})";

    private async Task StartAsync()
    {
        _primary = await Database.On(await OwnClusterAsync("hot_standby_feedback=on")).CreateAsync();
        _standby = _primary with { Cluster = Own(await _primary.Cluster.StartStandbyAsync()) };

        // Only now, so that the standby gets the index by replay.
        await Workload.CreateAsync(_primary.Owner);
        (_writes, _reads) = (await ConnectAsync(_primary.Owner), await ConnectAsync(_standby.Owner));
        await ReplayAsync();
    }

    private async Task<NpgsqlConnection> BeginAsync(string statements)
    {
        NpgsqlConnection connection = await ConnectAsync(_primary.Owner);
        await connection.ExecuteAsync($"begin; {statements}");
        return connection;
    }

    /// <summary>Waits for the standby to have all that the primary has committed.</summary>
    private async Task ReplayAsync() =>
        await EventuallyAsync(_reads,
            "pg_last_wal_replay_lsn() >= "
            + $"'{await _writes.QuerySingleAsync<string>("select pg_current_wal_flush_lsn()::text")}'");

    private async Task FollowedAsync(params TemporalDataSource[] caches)
    {
        await ReplayAsync();
        foreach (TemporalDataSource db in caches)
        {
            await AssertFollowedAsync(_reads, db);
        }
    }
}
