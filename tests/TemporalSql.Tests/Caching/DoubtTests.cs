using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Caching;

/// <summary>Whenever the cache cannot be sure, the database answers.</summary>
public sealed class DoubtTests(Server server) : CacheTest(server)
{
    [Theory]
    [InlineData("""
        alter table t disable trigger t_time_delete;
        delete from t where id = 3;
        alter table t enable trigger t_time_delete
        """)]
    [InlineData("delete from t where id = 2; alter table t alter id type int using least(id, 2)")]
    [InlineData("""
        select temporalsql.untrack_changes('t_time');
        delete from t where id = 3;
        select temporalsql.track_changes('t_time')
        """)]
    [InlineData("""
        select temporalsql.drop_index('t_time');
        delete from t where id = 3;
        select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e'))
        """)]
    [InlineData("insert into t select i, 7 from generate_series(4, 100010) i; delete from t where id = 3")]
    [InlineData("""
        insert into t_time_changes (key1) select array(select generate_series(4, 90000)) from generate_series(1, 3);
        delete from t where id = 3
        """)]
    [InlineData("alter table t rename id to key; delete from t where key = 3; alter table t rename key to id")]
    public async Task Cache_ReloadsAfterChangesItCouldNotFollow(string change)
    {
        TemporalDataSource db = await CachedAsync(Name);
        await Sql.ExecuteAsync(change);
        await AssertReloadedAsync(db, 1, 2);
    }

    [Theory]
    [InlineData("alter table t disable trigger user; insert into t values (4)", "track_changes", 4)]
    [InlineData("create table child () inherits (t); insert into child values (4)", "inheritance", 4)]
    [InlineData(
        "create table parent (id int); alter table t inherit parent; delete from parent where id = 3",
        "inheritance",
        2)]
    [InlineData("alter table t drop constraint t_pkey; insert into t values (3)", "no primary key", 4)]
    [InlineData(
        "alter table t enable row level security, force row level security; create policy p on t using (id = 1)",
        "row-level security",
        1)]
    public async Task Cache_StandsDownAndSaysWhy(string change, string reason, int expected)
    {
        TemporalDataSource db = await CachedAsync(Name);
        await Sql.ExecuteAsync(change);
        Assert.Equal(expected, await db.Index<int>(Name).At(5).CountAsync());

        await EventuallyAsync(() => db.GetCacheStatus(Name).State == CacheState.Unavailable);
        Assert.Contains(reason, Assert.Single((await db.Index<int>(Name).At(5).ExplainAsync()).Rejected).Reason);
        Assert.Equal(expected, await db.Index<int>(Name).At(5).CountAsync());
    }

    [Fact]
    public async Task Cache_ThatFellBehindThePruningReloads()
    {
        await Sql.ExecuteAsync("select temporalsql.track_changes('t_time', retention => '0')");
        TemporalDataSource db = await CachedAsync(Name, connectionString: With(settings => settings.MaxPoolSize = 1));

        // Holding the pool's one connection keeps the cache from polling.
        await using (await db.OpenConnectionAsync())
        {
            await Sql.ExecuteAsync("delete from t where id = 3");
            await Sql.ExecuteAsync("select temporalsql.prune_changes('t_time')");
            await Sql.ExecuteAsync("select temporalsql.prune_changes('t_time')");
            Assert.Equal(0, await Sql.QuerySingleAsync<long>("select count(key1) from t_time_changes"));
        }

        await AssertReloadedAsync(db, 1, 2);
    }

    [Fact]
    public async Task Database_AnswersWhileTheCacheLoads()
    {
        // The load reads the log and queries do not, so locking the log holds back only the load.
        NpgsqlConnection blocker = await ConnectAsync();
        await blocker.ExecuteAsync("begin; lock table t_time_changes");
        TemporalDataSource db = Wrap(options => options.Cache(Name));

        Assert.Equal([1, 2, 3], (await KeysAsync(db)).AsEnumerable());
        Assert.Equal(CacheState.Loading, db.GetCacheStatus(Name).State);
        await blocker.ExecuteAsync("commit");
        await db.WaitForCacheAsync(Name);
        await AssertFollowedAsync(db, 1, 2, 3);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Database_AnswersOverBudget(bool fromTheStart)
    {
        const string Grow = "insert into t select generate_series(4, 50000)";
        await Sql.ExecuteAsync(fromTheStart ? Grow : "select 1");
        TemporalDataSource db = Wrap(options => options.Cache(Name).MemoryBudget = 200_000);
        if (!fromTheStart)
        {
            await db.WaitForCacheAsync(Name);
            await Sql.ExecuteAsync(Grow);
        }

        Assert.Equal(50000, await db.Index<int>(Name).At(5).CountAsync());
        await EventuallyAsync(() => db.GetCacheStatus(Name).State == CacheState.Unavailable);
        Assert.Contains("MemoryBudget", db.GetCacheStatus(Name).Reason);
        Assert.Equal(50000, await db.Index<int>(Name).At(5).CountAsync());
    }

    [Fact]
    public async Task Cache_ServesARoleWithOnlySelectUntilThatIsRevoked()
    {
        (string role, string reader) = await StrangerAsync();
        await Sql.ExecuteAsync($"grant select on t to {role}");
        TemporalDataSource db = await CachedAsync(Name, connectionString: reader);
        await Sql.ExecuteAsync("delete from t where id = 1");
        await AssertFollowedAsync(db, 2, 3);

        await Sql.ExecuteAsync($"revoke select on t from {role}");
        Assert.Equal(
            PostgresErrorCodes.InsufficientPrivilege,
            (await Assert.ThrowsAsync<PostgresException>(() => KeysAsync(db))).SqlState);
    }

    [Fact]
    public async Task Cache_CarriesOnAfterItsConnectionIsCut()
    {
        TemporalDataSource db =
            await CachedAsync(Name, connectionString: With(settings => settings.ApplicationName = Schema + "_cut"));
        await Sql.ExecuteAsync($"""
            select pg_terminate_backend(pid, 5000) from pg_stat_activity where application_name = '{Schema}_cut';
            delete from t where id = 1
            """);
        await AssertFollowedAsync(db, 2, 3);
    }
}
