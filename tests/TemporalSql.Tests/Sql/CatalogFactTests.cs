using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>Constraints that prove less than they seem to, and the column and key forms of PostgreSQL 18.</summary>
public sealed class CatalogFactTests(Server server) : DatabaseTest(server)
{
    private const string Rows = "select i, i, i + 9, i % 7 from generate_series(1, 300) i";

    [Theory]
    [InlineData(14, "add check (e is not null and w is not null and s < e) not valid")]
    [InlineData(18, "add check (e is not null and w is not null and s < e) not enforced")]
    [InlineData(18, "add not null s not valid, add not null e not valid, add not null w not valid")]
    public async Task UnprovenConstraint_HidesNoRow(int version, string constraint)
    {
        RequireVersion(version);
        await Sql.ExecuteAsync($"""
            create table t (id int primary key, s int, e int, w int);
            insert into t {Rows};
            insert into t values (-1, 5, null, 99), (-2, null, 200, 98), (-3, 1, 300, null), (-4, 160, 140, 97);
            alter table t {constraint};
            """);
        await CreateIndexAsync("'s', 'e', weight_column => 'w', count_summary => true");
        await AssertAnswersAsync(Wrap(), await CachedAsync("t_time"));
    }

    [Fact]
    public async Task PrimaryKey_InvalidOnAPartition_IsNoKey()
    {
        await Sql.ExecuteAsync($"""
            create table t (id int not null, s int, e int, w int) partition by range (id);
            create table t1 partition of t default;
            insert into t {Rows} union all {Rows};
            alter table only t add primary key (id);
            select temporalsql.create_index('t', 's', 'e', weight_column => 'w');
            """);
        PostgresException error = await Assert.ThrowsAsync<PostgresException>(
            () => Sql.ExecuteAsync("select temporalsql.track_changes('t_time')"));
        Assert.Contains("valid on every partition", error.MessageText);
        await AssertAnswersAsync(Wrap());
    }

    [Fact]
    public async Task DeferrablePrimaryKey_WithDuplicates_IsAnsweredByTheDatabase()
    {
        await Sql.ExecuteAsync($"""
            create table t (id int primary key deferrable initially deferred, s int, e int, w int);
            insert into t {Rows};
            """);
        await CreateIndexAsync("'s', 'e', weight_column => 'w'");
        TemporalDataSource cached = await CachedAsync("t_time");

        await Sql.ExecuteAsync("begin; insert into t values (150, 140, 160, 50), (150, 1, 2, 60), (150, 149, 151, 40)");
        await AssertAnswersAsync();
        await Sql.ExecuteAsync("rollback; update t set id = 301 - id");
        await AssertAnswersAsync(cached);
        Assert.Equal(1, cached.GetCacheStatus("t_time").Loads);

        // Replica mode skips the trigger that checks a deferrable key.
        NpgsqlConnection admin = await AdminAsync();
        await admin.ExecuteAsync("set session_replication_role = replica; insert into t values (151, 140, 160, 50)");
        await AssertAnswersAsync(cached);
        await EventuallyAsync(() => cached.GetCacheStatus("t_time").Reason.Contains("duplicate primary keys"));
        await Sql.ExecuteAsync("delete from t where w = 50");
        await EventuallyAsync(() => cached.GetCacheStatus("t_time").State == CacheState.Ready);
        await AssertAnswersAsync(cached);
    }

    [Theory]
    [InlineData(18, "int4range(id, id + 1)", "primary key (room, period without overlaps)", "'period'")]
    [InlineData(18, "int4range(id, id + 1)", "primary key (room, period without overlaps)", "'s', 'e'")]
    [InlineData(14, "numrange(id, id + 1)", "primary key (room, period)", "'s', 'e'")]
    [InlineData(14, "int4multirange(int4range(id, id + 1))", "primary key (room, period)", "'s', 'e'")]
    public async Task PrimaryKey_WithARange_SupportsEveryOption(int version, string room, string key, string bounds)
    {
        RequireVersion(version);
        await Sql.ExecuteAsync($"""
            create table t as select id, s, e, w, {room} as room, int4range(s, e) as period, id % 2 as kind
            from ({Rows}) r (id, s, e, w);
            update t set w = id;
            alter table t add {key};
            """);
        await CreateIndexAsync($"""
            {bounds}, weight_column => 'w', type_column => 'kind', value_column => 'w', partition_by => array['kind'],
            count_summary => true
            """);
        TemporalDataSource cached = await CachedAsync("t_time");
        await Sql.ExecuteAsync("""
            delete from t where id = 149;
            update t set e = e + 100, period = int4range(s, e + 100) where id % 9 = 0;
            """);

        await AssertAnswersAsync(Wrap(), cached);
        Assert.Equal(1, cached.GetCacheStatus("t_time").Loads);
        Assert.Equal([150, 148], await Sql.QueryAsync<int>("select id from t_time_top_at(150, 0, 2)"));
        Assert.Equal([150], await Sql.QueryAsync<int>("select weight from t_time_top_periods(150, 151, 0, 1)"));
    }

    [Fact]
    public async Task PrimaryKey_OfAWideArray_FailsNoWrite()
    {
        await Sql.ExecuteAsync($"""
            create table t as select id, s, e, w, array[id::text] as tags from ({Rows}) r (id, s, e, w);
            alter table t add primary key (tags);
            select temporalsql.create_index('t', 's', 'e', weight_column => 'w');
            insert into t values (-1, 140, 160, 99, array[repeat('x', 50000)]), (-2, 140, 160, 98, '{"{{{{{{a}}}}}}"}');
            """);
        await AssertAnswersAsync();
    }

    [Theory]
    [InlineData("'s', 'v'")]
    [InlineData("'v', 'e', online => true")]
    [InlineData("'s', 'e', partition_by => array['v']")]
    [InlineData("'s', 'e', value_column => 'v', functions => false")]
    [InlineData("'s', 'e', weight_column => 'v', online => true")]
    [InlineData("'s', 'e', weight_column => 'w', type_column => 'v'")]
    public async Task VirtualColumn_InAnyRole_IsRefused(string arguments)
    {
        RequireVersion(18);
        await Sql.ExecuteAsync("create table t (s int, e int, w int, v int generated always as (s + 1) virtual)");
        PostgresException error = await Assert.ThrowsAsync<PostgresException>(() => CreateIndexAsync(arguments));
        Assert.Contains("'v' is a virtual", error.MessageText);
        Assert.Contains("STORED", error.Hint);
    }

    [Fact]
    public async Task VirtualColumn_InNoRole_IsReturned()
    {
        RequireVersion(18);
        await Sql.ExecuteAsync($"""
            create table t (id int primary key, s int, e int, w int, v int generated always as (s + 1) virtual);
            insert into t {Rows};
            """);
        await CreateIndexAsync("'s', 'e', weight_column => 'w', count_summary => true");
        await Sql.ExecuteAsync("update t set e = e + 1");
        await AssertAnswersAsync(await CachedAsync("t_time"));
        Assert.Equal([2], await Sql.QueryAsync<int>("select v from t_time_at(1)"));
        Assert.Equal([2], await Sql.QueryAsync<int>("select v from t_time_top_at(1, null, 1)"));
    }

    private void RequireVersion(int version) =>
        Assert.SkipWhen(Sql.PostgreSqlVersion.Major < version, $"It needs PostgreSQL {version}.");

    private Task<int> CreateIndexAsync(string arguments) =>
        Sql.ExecuteAsync($"select temporalsql.track_changes(temporalsql.create_index('t', {arguments}))");

    private async Task AssertAnswersAsync(params TemporalDataSource[] sources)
    {
        const string Window = "from t where coalesce(s < 170, true) and coalesce(e > 130, true)";
        long expectedCount = await Sql.QuerySingleAsync<long>($"select count(*) {Window}");
        Assert.Equal(expectedCount, await Sql.QuerySingleAsync<long>("select t_time_count(130, 170)"));
        Assert.Equal(
            await Sql.QueryAsync<int>($"select w {Window} and w is not null order by w desc limit 3"),
            await Sql.QueryAsync<int>("select w from t_time_top(130, 170, null, 3)"));
        Assert.Empty(await Sql.QueryAsync<string>("select detail from temporalsql.verify('t_time') where not ok"));
        foreach (TemporalDataSource db in sources)
        {
            Assert.Equal(expectedCount, await db.Index<int>("t_time").Overlapping(130, 170).CountAsync());
        }
    }
}
