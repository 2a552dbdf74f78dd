using Dapper;
using Npgsql;
using TemporalSql.Soak;
using TemporalSql.Tests.Faults;

namespace TemporalSql.Tests.ScaleOut;

public sealed class PartitionTests(Clusters clusters) : ClusterTest(clusters)
{
    /// <summary>
    /// Two levels, and one partition whose columns are in another order. An update of the key moves a row.
    /// </summary>
    public const string Partitioned = Workload.Table + """
         partition by range (id);
        create table low partition of bookings for values from (0) to (1000);
        create table high partition of bookings for values from (1000) to (maxvalue) partition by hash (id);
        create table high_0 partition of high for values with (modulus 2, remainder 0);
        create table high_1 (weight integer, kind integer, e bigint, s bigint, id bigint not null);
        alter table high attach partition high_1 for values with (modulus 2, remainder 1)
        """;

    private const string Rows = "select -i, 3000 * i, 3000 * i + 20000, i % 4, 2000 + i from generate_series(1, 300) i";
    private const string Below = "for values from (minvalue) to (0)";

    [Fact]
    public async Task Cache_FollowsAPartitionedTableUnderLoad()
    {
        Database database = await BookingsAsync(table: Partitioned);
        NpgsqlConnection sql = await ConnectAsync(database.Owner);
        TemporalDataSource db = await CachedAsync(database.Owner);
        Load load = Own(new Load(Workload, database.Owner, db));
        await load.RunOnAsync();
        await load.StopAsync(sql);
        await Workload.RequireNothingLostAsync(sql);
        await AssertFollowedAsync(sql, db);
        await AssertSoundAsync(sql);

        await sql.ExecuteAsync("""
            update low set e = e + 50000, weight = weight + 1000 where id % 3 = 0;
            delete from high where id % 5 = 0;
            update high_1 set s = null, weight = 4000 where id % 7 = 0;
            insert into low values (0, 0, null, 0, 5000)
            """);
        await AssertFollowedAsync(sql, db);
        await AssertSoundAsync(sql);
    }

    [Theory]
    [InlineData(
        $"create table more (like bookings); insert into more {Rows}; "
        + $"alter table bookings attach partition more {Below}")]
    [InlineData($"create table more partition of bookings {Below}; insert into more {Rows}")]
    [InlineData("alter table high detach partition high_1")]
    [InlineData("drop table low")]
    [InlineData("truncate high_0")]
    [InlineData("alter table bookings detach partition low; update low set e = e + 50000, weight = 2000; "
        + "alter table bookings attach partition low for values from (0) to (1000)")]
    [InlineData("alter table high_1 disable trigger user; delete from high_1 where id % 2 = 0; "
        + "alter table high_1 enable trigger user")]
    public async Task Answers_StayRightWhenAPartitionChangesWithNoTrigger(string change)
    {
        Database database = await BookingsAsync(table: Partitioned);
        NpgsqlConnection sql = await ConnectAsync(database.Owner);
        TemporalDataSource db = await CachedAsync(database.Owner);
        await sql.ExecuteAsync(change);
        await Audit.FunctionsAsync(sql);
        await Audit.ProviderAsync(sql, db);

        await sql.ExecuteAsync($"select temporalsql.rebuild('{Name}'); select temporalsql.track_changes('{Name}')");
        await EventuallyAsync(async () => await db.Index<long>(Name).At(0).CountAsync() >= 0
            && db.GetCacheStatus(Name).State == CacheState.Ready);
        int loads = db.GetCacheStatus(Name).Loads;
        await sql.ExecuteAsync("update bookings set e = e + 7000, weight = weight + 1 where id % 3 = 0");
        await AssertFollowedAsync(sql, db, loads);
        await AssertSoundAsync(sql);
    }

    /// <summary>
    /// Ten partitions by one bound. A window rules out those that start after it, or those that end before it.
    /// </summary>
    [Theory]
    [InlineData("tide", "s", 150_000, "part_0 part_1")]
    [InlineData("tide", "e", 850_000, "part_8 part_9")]
    [InlineData("ritree", "s", 150_000, "part_0 part_1")]
    [InlineData("ritree", "e", 850_000, "part_8 part_9")]
    public async Task Functions_ReadOnlyThePartitionsThatCanMatch(string layout, string key, long from, string expected)
    {
        NpgsqlConnection sql = await ConnectAsync((await InstalledAsync()).Owner);
        await sql.ExecuteAsync($"""
            create table bookings (id bigint, s bigint, e bigint, kind integer, weight integer, primary key (id, {key}))
                partition by range ({key});
            {string.Concat(Enumerable.Range(0, 10).Select(i => $"create table part_{i} partition of bookings "
                + $"for values from ({i * 100_000}) to ({(i + 1) * 100_000});"))}
            insert into bookings select i, 33 * i, 33 * i + i % 300, i % 4, i % 101 from generate_series(1, 30000) i;
            select temporalsql.create_index('bookings', 's', 'e', layout => '{layout}', type_column => 'kind',
                weight_column => 'weight');
            analyze
            """);
        await AssertSoundAsync(sql);

        foreach (string mode in new[] { "force_custom_plan", "force_generic_plan" })
        {
            foreach (string call in new[] { $"{Name}_overlapping($1, $1 + 500)", $"{Name}_at($1)" })
            {
                await sql.ExecuteAsync($"set plan_cache_mode = {mode}; deallocate all");
                await sql.ExecuteAsync($"prepare asked (bigint) as select * from {call}");
                Scan[] scans = await Scan.OfAsync(sql, $"execute asked ({from})");
                Assert.Equal((mode, call, expected),
                    (mode, call, string.Join(" ", scans.Select(scan => scan.Table).Distinct().Order())));
                Assert.DoesNotContain(scans, scan => scan.Kind == "Seq Scan");
            }
        }
    }

    [Fact]
    public async Task CreateIndex_OnPartitionedTable_AddsOneLockForEachPartition()
    {
        NpgsqlConnection sql = await ConnectAsync((await InstalledAsync()).Owner);
        await sql.ExecuteAsync($"""
            create table bookings (id bigint, s bigint, e bigint, primary key (id, s)) partition by range (s);
            {string.Concat(Enumerable.Range(0, 20).Select(i => $"create table part_{i} partition of bookings "
                + $"for values from ({i * 100_000}) to ({(i + 1) * 100_000});"))}
            insert into bookings select i, 99 * i, 99 * i + i % 30 from generate_series(1, 20000) i;
            insert into bookings values (0, 0, null);
            """);
        const string LockCount = """
            explain select * from bookings where id = 5;
            select count(*) from pg_locks l join pg_class c on c.oid = l.relation
            where l.pid = pg_backend_pid() and c.relkind in ('r', 'i') and c.relnamespace = 'public'::regnamespace
            """;
        async Task<long> CountLocksAsync()
        {
            await using SqlMapper.GridReader results = await sql.QueryMultipleAsync(LockCount);
            await results.ReadAsync();
            return await results.ReadSingleAsync<long>();
        }

        Assert.Equal(40, await CountLocksAsync());
        await sql.ExecuteAsync("select temporalsql.create_index('bookings', 's', 'e', layout => 'tide')");
        Assert.Equal(60, await CountLocksAsync());
        Assert.Equal(0, await sql.QuerySingleAsync<long>("select count(*) from pg_statistic_ext"));

        // Only the open class can have rows in a partition long before the window.
        string query = $"select id from {Name}_at(1980000 - 99)";
        Assert.Equal([0, 19999], (await sql.QueryAsync<long>(query)).Order());
        Assert.Contains(await sql.QueryAsync<string>($"explain analyze {query}"),
            line => line.Contains(" on part_3 ") && line.EndsWith("loops=1)", StringComparison.Ordinal));
    }

    [Fact]
    public async Task SampleSource_OnSmallPartitions_ReadsDifferentPagesOfEach()
    {
        NpgsqlConnection sql = await ConnectAsync((await InstalledAsync()).Owner);
        await sql.ExecuteAsync($"""
            create table bookings (id integer) partition by list (id);
            {string.Concat(Enumerable.Range(0, 40).Select(
                i => $"create table part_{i} partition of bookings for values in ({i});"))}
            insert into bookings select generate_series(0, 39)
            """);
        string source = await sql.QuerySingleAsync<string>("select temporalsql._sample_source('bookings')");

        // Each partition has one page, so a shared seed reads all or none. Independent seeds do so once in 2^39 runs.
        Assert.InRange(await sql.QuerySingleAsync<long>($"select count(*) from {source.Replace("$1", "50")}"), 1, 39);
    }
}
