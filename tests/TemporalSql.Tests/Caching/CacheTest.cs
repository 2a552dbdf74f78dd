using Dapper;

namespace TemporalSql.Tests.Caching;

/// <summary>A tracked table whose rows 1 to 3 hold at instant 5.</summary>
[Collection(Server.TypedCollection)]
public abstract class CacheTest(Server server) : DatabaseTest(server)
{
    protected const string Name = "t_time";

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Sql.ExecuteAsync("""
            create table t (id int primary key, s int default 0, e int default 10, note text);
            insert into t values (1), (2), (3);
            select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e'));
            """);
    }

    protected static async Task<int[]> KeysAsync(TemporalDataSource db) =>
        [.. (await db.Index<int>(Name).At(5).KeysAsync<int>()).Order()];

    /// <summary>
    /// Expects these keys from a cache that has not had to reload, which shows that the feed brought them.
    /// </summary>
    protected static async Task AssertFollowedAsync(TemporalDataSource db, params int[] expected)
    {
        Assert.Equal(expected, await KeysAsync(db));
        Assert.Equal(expected.Length, await db.Index<int>(Name).At(5).CountAsync());
        Assert.Equal((CacheState.Ready, 1), (db.GetCacheStatus(Name).State, db.GetCacheStatus(Name).Loads));
    }

    /// <summary>Expects these keys at once, and again after the cache has reloaded.</summary>
    protected static async Task AssertReloadedAsync(TemporalDataSource db, params int[] expected)
    {
        Assert.Equal(expected, await KeysAsync(db));
        await EventuallyAsync(() => db.GetCacheStatus(Name) is { State: CacheState.Ready, Loads: > 1 });
        Assert.Equal(expected, await KeysAsync(db));
    }
}
