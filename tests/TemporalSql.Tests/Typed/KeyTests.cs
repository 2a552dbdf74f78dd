using Dapper;

namespace TemporalSql.Tests.Typed;

[Collection(Server.TypedCollection)]
public sealed class KeyTests(Server server) : DatabaseTest(server)
{
    [Fact]
    public Task Keys_Uuid() => CheckAsync(
        "a uuid",
        "a",
        "'00000000-0000-0000-0000-000000000001'",
        "'00000000-0000-0000-0000-000000000002'",
        new Guid(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2));

    [Fact]
    public Task Keys_Text() => CheckAsync("a varchar(20) collate \"POSIX\"", "a", "'α'", "'β \"{},'", "β \"{},");

    [Fact]
    public Task Keys_Padded() => CheckAsync("a char(3)", "a", "'x'", "'y'", "y  ");

    [Fact]
    public Task Keys_NumericThatChangesOnlyItsScale() => CheckAsync("a numeric", "a", "1.0", "1.00", 1.00m);

    [Fact]
    public Task Keys_Enum() => CheckAsync("a mood", "a", "'sad'", "'glad'", "glad");

    [Fact]
    public Task Keys_Composite() =>
        CheckAsync(
            "a text, b date, c smallint",
            "c, a, b",
            "1, 'x', '2024-01-01'",
            "1, 'x', '2024-01-02'",
            ((short)1, "x", new DateOnly(2024, 1, 2)));

    [Fact]
    public Task Keys_ThatIncludeTheStart() => CheckAsync("a bigint", "a, s", "1, 1", "1, 0", (1L, 0));

    [Fact]
    public async Task Table_WithoutAKey_IsIndexedButNotCached()
    {
        await Sql.ExecuteAsync("""
            create table t (s int, e int);
            insert into t values (1, 5);
            select temporalsql.create_index('t', 's', 'e')
            """);
        TemporalDataSource db = Wrap(options => options.Cache("t_time"));
        await Failure.SaysAsync<InvalidOperationException>(() => db.WaitForCacheAsync("t_time"), "no primary key");
        Assert.Equal(1, await db.Index<int>("t_time").At(2).CountAsync());
        await Failure.SaysAsync<InvalidOperationException>(
            () => db.Index<int>("t_time").At(2).KeysAsync<int>(), "no primary key");
    }

    [Theory]
    [InlineData("mood", "glad")]
    [InlineData("char(6)", "glad")]
    [InlineData("numeric", "1.50")]
    public async Task In_ComparesAsTheColumnsTypeDoes(string type, string value)
    {
        await Sql.ExecuteAsync($"""
            create type mood as enum ('sad', 'glad');
            create table t (id int primary key, p {type}, s int, e int);
            insert into t values (1, '{value.TrimEnd('0')}', 1, 5), (2, null, 1, 5);
            select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e', partition_by => array['p']));
            """);
        Assert.Equal([1], await (await CachedAsync("t_time")).Index<int>("t_time").At(2).In(value).KeysAsync<int>());
    }

    /// <summary>Loads one row, changes its key, and expects only the new key from both paths.</summary>
    private async Task CheckAsync<TKey>(string columns, string key, string before, string after, TKey expected)
    {
        await Sql.ExecuteAsync($"""
            create type mood as enum ('sad', 'glad');
            create table t ({columns}, s int default 1, e int default 5, primary key ({key}));
            insert into t ({key}) values ({before});
            select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e'));
            """);
        TemporalDataSource cached = await CachedAsync("t_time");
        await Sql.ExecuteAsync($"update t set ({key}) = row({after})");

        foreach (TemporalDataSource db in new[] { cached, Wrap() })
        {
            Assert.Equal(expected, Assert.Single(await db.Index<int>("t_time").At(2).KeysAsync<TKey>()));
        }

        await Sql.ExecuteAsync("delete from t");
        Assert.Empty(await cached.Index<int>("t_time").At(2).KeysAsync<TKey>());
        Assert.Equal(
            (CacheState.Ready, 1), (cached.GetCacheStatus("t_time").State, cached.GetCacheStatus("t_time").Loads));
    }
}
