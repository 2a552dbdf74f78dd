using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Caching;

public sealed class FollowingTests(Server server) : CacheTest(server)
{
    [Fact]
    public async Task Cache_FollowsEveryKindOfWrite()
    {
        TemporalDataSource db = await CachedAsync(Name);
        await Sql.ExecuteAsync("""
            insert into t values (4);
            update t set e = 5 where id = 1;
            delete from t where id = 2;
            update t set id = 30 where id = 3
            """);
        await AssertFollowedAsync(db, 4, 30);

        await using (TextWriter copy = await Sql.BeginTextImportAsync("copy t (id) from stdin"))
        {
            await copy.WriteAsync("7\n8\n");
        }

        await Sql.ExecuteAsync("""
            with gone as (delete from t where id = 4) insert into t values (1), (9)
            on conflict (id) do update set e = null
            """);
        await AssertFollowedAsync(db, 1, 7, 8, 9, 30);

        await Sql.ExecuteAsync("truncate t; insert into t values (11)");
        await AssertReloadedAsync(db, 11);
    }

    [Fact]
    public async Task Cache_SeesCommitsThatComeOutOfOrder()
    {
        TemporalDataSource db = await CachedAsync(Name);
        NpgsqlConnection first = await ConnectAsync();
        await first.ExecuteAsync("begin; savepoint s; insert into t values (10)");
        await Sql.ExecuteAsync("insert into t values (20)");
        await AssertFollowedAsync(db, 1, 2, 3, 20);

        await first.ExecuteAsync("commit");
        await AssertFollowedAsync(db, 1, 2, 3, 10, 20);
    }

    [Fact]
    public async Task Cache_SeesAWriteThatWasOpenWhileItLoaded()
    {
        NpgsqlConnection writer = await ConnectAsync();
        await writer.ExecuteAsync("begin; delete from t where id = 1");
        await Sql.ExecuteAsync("insert into t values (4)");
        TemporalDataSource db = await CachedAsync(Name);
        await writer.ExecuteAsync("commit");
        await AssertFollowedAsync(db, 2, 3, 4);
    }

    [Fact]
    public async Task Cache_AdvancesPastARollbackAndAnIdleTransaction()
    {
        await Sql.ExecuteAsync("select temporalsql.track_changes('t_time', retention => '0')");
        TemporalDataSource db = await CachedAsync(Name);
        NpgsqlConnection idle = await ConnectAsync();
        await Sql.ExecuteAsync("begin; insert into t values (99); rollback");
        await idle.ExecuteAsync("begin; insert into t values (98)");

        // The open transaction holds up neither the cache nor the pruning.
        long pruned = 0;
        for (int id = 4; id <= 7; id++)
        {
            await Sql.ExecuteAsync($"insert into t values ({id})");
            await AssertFollowedAsync(db, [.. Enumerable.Range(1, id)]);
            pruned += await Sql.QuerySingleAsync<long>("select temporalsql.prune_changes('t_time')");
        }

        Assert.InRange(pruned, 2, 10);
        await idle.ExecuteAsync("commit");
        await AssertFollowedAsync(db, 1, 2, 3, 4, 5, 6, 7, 98);
    }

    [Fact]
    public async Task Cache_KeepsIdenticalIntervalsApart()
    {
        await Sql.ExecuteAsync("insert into t select generate_series(4, 30000)");
        TemporalDataSource db = await CachedAsync(Name);
        await Sql.ExecuteAsync("delete from t where id = 15000");
        await AssertFollowedAsync(db, [.. Enumerable.Range(1, 30000).Where(id => id != 15000)]);

        long full = db.GetCacheStatus(Name).Bytes;
        await Sql.ExecuteAsync("delete from t");
        await AssertFollowedAsync(db);
        await EventuallyAsync(() => db.GetCacheStatus(Name).Bytes < full / 10);
        await Sql.ExecuteAsync("insert into t values (1)");
        await AssertFollowedAsync(db, 1);
    }

    [Fact]
    public async Task Cache_FollowsWritesInReplicaMode()
    {
        TemporalDataSource db = await CachedAsync(Name);
        await (await AdminAsync()).ExecuteAsync(
            """
            set session_replication_role = replica;
            insert into t values (4);
            update t set id = 20 where id = 2;
            delete from t where id = 1
            """);
        await AssertFollowedAsync(db, 3, 4, 20);
    }

    [Fact]
    public async Task Strict_ShowsEachCallerItsOwnCommitAndWholeTransactions()
    {
        await Sql.ExecuteAsync("""
            delete from t;
            insert into t select i, 0, case when i % 2 = 0 then 10 else 1 end from generate_series(0, 3999) i
            """);
        TemporalDataSource db = await CachedAsync(Name);

        // Each transaction swaps which half of a stretch holds at 5, so any half-applied one changes the count.
        await Task.WhenAll(Enumerable.Range(0, 4).Select(async writer =>
        {
            await using NpgsqlConnection own = new(ConnectionString + ";Pooling=false");
            await own.OpenAsync();
            for (int round = 0; round < 60; round++)
            {
                int first = 1000 * writer + 100 * (round % 10);
                await own.ExecuteAsync($"""
                    update t set e = 11 - e where id between {first} and {first + 99} and id % 2 = 0;
                    update t set e = 11 - e where id between {first} and {first + 99} and id % 2 = 1
                    """);
                int[] keys = await KeysAsync(db);
                Assert.Equal(2000, keys.Distinct().Count());
                Assert.Contains(first + (round / 10 + 1) % 2, keys);
                Assert.Equal(2000, await db.Index<int>(Name).At(5).CountAsync());
            }
        }));
        await AssertFollowedAsync(db, [.. Enumerable.Range(0, 2000).Select(i => 2 * i)]);
    }
}
