using Dapper;
using Npgsql;
using TemporalSql.Soak;
using TemporalSql.Tests.Faults;

namespace TemporalSql.Tests.ScaleOut;

/// <summary>
/// A coordinator with one partition of its own, and one on each of two other servers that know nothing of TemporalSql.
/// </summary>
public sealed class ShardTests(Clusters clusters) : ClusterTest(clusters)
{
    private const string Remote = "\"far; \"\"off\"\"\"";

    private readonly List<NpgsqlConnection> _shards = [];
    private Database _coordinator = null!;
    private NpgsqlConnection _sql = null!;

    [Theory]
    [InlineData("bigint", "{0}", "[)")]
    [InlineData("integer", "{0}", "[]")]
    [InlineData("date", "date '2000-01-01' + {0}", "[]")]
    [InlineData("timestamp", "timestamp '2020-01-01' + ({0}) * interval '1 minute'", "[)")]
    [InlineData("timestamptz", "timestamptz '2020-01-01Z' + ({0}) * interval '1 minute'", "[)")]
    public async Task Probes_RunOnTheShardsIndexes(string type, string bound, string bounds)
    {
        string Bound(string number) => bound.Replace("{0}", number, StringComparison.Ordinal);
        await CoordinatorAsync(type, "list (kind)", "in (0)");
        await AddShardsAsync(type, Bound, "in (1)", "in (2, 3)");
        await _sql.ExecuteAsync($"select temporalsql.create_index('bookings', 's', 'e', bounds => '{bounds}')");
        await IndexShardsAsync();
        (string before, string after) = bounds == "[)" ? ("<", ">") : ("<=", ">=");

        // The extremes of the type, open sides and reversed rows, on every server.
        Timeline timeline = Timeline.Of(type);
        Seeded random = new();
        await _sql.ExecuteAsync($"create temp table odd (id integer, s {type}, e {type}, room integer)");
        await timeline.CopyAsync(_sql, "odd", timeline.Rows(random, 100_000, 400));
        await _sql.ExecuteAsync("insert into bookings select id, s, e, room, 1 from odd; "
            + "create temp table whole as table bookings");
        foreach ((long? from, long? to) in random.Many(timeline.Interval, 25))
        {
            Task<string[]> Ask(string sql) =>
                Outcome.OfAsync(_sql, sql, [timeline.Parameter(from), timeline.Parameter(to)]);
            string[] expected = await Ask(
                $"select id from whole where (s is null or $2 is null or s {before} $2) and (e is null or $1 is null "
                + $"or e {after} $1)");
            Assert.StartsWith("id bigint", expected[0]);
            Assert.Equal(expected, await Ask($"select id from {Name}_overlapping($1, $2)"));
            Assert.Equal(await Ask(
                $"select id from whole where $1 is not null and (s is null or s <= $1) and (e is null or e {after} $1) "
                + "and ($2 is null or true)"),
                await Ask($"select id from {Name}_at($1) where $2 is null or true"));
        }

        await _sql.ExecuteAsync("delete from bookings where id >= 100000");
        foreach (NpgsqlConnection shard in _shards)
        {
            await shard.ExecuteAsync($"vacuum analyze {Remote}");
        }

        Usage[] start = await UsageAsync();
        foreach (string mode in new[] { "force_custom_plan", "force_generic_plan" })
        {
            await _sql.ExecuteAsync($"set plan_cache_mode = {mode}; deallocate all");
            await _sql.ExecuteAsync($"prepare asked ({type}, {type}) as select * from {Name}_overlapping($1, $2)");
            Assert.NotEmpty(await _sql.QueryAsync($"execute asked ({Bound("500000")}, {Bound("500500")})"));
            Assert.InRange(await _sql.QuerySingleAsync<long>(
                $"select {Name}_count({Bound("200000")}, {Bound("200500")})"), 1, 100);
            Assert.NotEmpty(await _sql.QueryAsync($"select * from {Name}_at({Bound("700000")})"));
        }

        // A shard holds 7,500 or 15,000 rows, of which the six questions need a few dozen.
        Assert.All(start.Zip(await UsageAsync()), shard =>
        {
            Assert.Equal(shard.First.TableScans, shard.Second.TableScans);
            Assert.InRange(shard.Second.IndexScans - shard.First.IndexScans, 6, 200);
            Assert.InRange(shard.Second.EntriesRead - shard.First.EntriesRead, 6, 1000);
        });
    }

    [Fact]
    public async Task Shards_AddedLaterAnswerEveryQueryAndArePruned()
    {
        Task<PostgresException> Refusal(string partition) => Assert.ThrowsAsync<PostgresException>(
            () => _sql.ExecuteAsync($"select temporalsql.shard_sql('{Name}', '{partition}')"));
        await CoordinatorAsync("bigint", "range (s)", "from (minvalue) to (300000)");
        await _sql.ExecuteAsync("select temporalsql.create_index('bookings', 's', 'e', type_column => 'kind', "
            + "weight_column => 'weight')");
        await AddShardsAsync("bigint", number => number, "from (300000) to (600000)", "from (600000) to (maxvalue)");
        Assert.Equal(await _sql.QuerySingleAsync<long>("select count(*) from bookings where s < 700000 and e > 200000"),
            await _sql.QuerySingleAsync<long>($"select {Name}_count(200000, 700000)"));
        Assert.Contains("foreign partitions", await ProblemAsync(_sql));
        Assert.Contains("rebuild", (await Refusal("far_1")).Hint);

        await _sql.ExecuteAsync($"select temporalsql.rebuild('{Name}')");
        await Audit.FunctionsAsync(_sql);
        await IndexShardsAsync();

        // The coordinator's triggers cannot see a write on a shard, so nothing may rely on them.
        await _shards[0].ExecuteAsync($"update {Remote} set e = null, weight = 50000 + id where id % 500 = 0");
        await AssertSoundAsync(_sql);
        long[] expected =
            [.. await _sql.QueryAsync<long>("select id from bookings where s <= 650000 and (e is null or e > 650000) "
            + "order by id")];
        TemporalQuery<long> query = Wrap(_coordinator.Owner).Index<long>(Name).At(650_000);
        Assert.Equal(expected, (await query.RowsAsync<long>()).Order());
        Assert.Equal(expected.Length, await query.CountAsync());
        PostgresException refusal = await Assert.ThrowsAsync<PostgresException>(
            () => _sql.ExecuteAsync($"select temporalsql.track_changes('{Name}')"));
        Assert.Contains("foreign partitions", refusal.MessageText);

        Usage[] start = await UsageAsync();
        Assert.NotEmpty(await _sql.QueryAsync($"select * from {Name}_overlapping(400000, 400500)"));
        Usage[] end = await UsageAsync();
        Assert.True(end[0].IndexScans > start[0].IndexScans);
        Assert.Equal(start[1], end[1]);

        await _sql.ExecuteAsync("alter foreign table far_1 alter s options (column_name 'starts')");
        Assert.Contains("another name", (await Refusal("far_1")).MessageText);
        Assert.Contains("not a foreign partition", (await Refusal("near")).MessageText);
    }

    private static string Columns(string type) => $"(id bigint, s {type}, e {type}, kind integer, weight integer)";

    private async Task CoordinatorAsync(string type, string partitioning, string ownValues)
    {
        _coordinator = await InstalledAsync();
        _sql = await ConnectAsync(_coordinator.Owner);
        await (await ConnectAsync(_coordinator.Admin)).ExecuteAsync(
            $"create extension postgres_fdw; grant usage on foreign data wrapper postgres_fdw to {_coordinator.Name}");
        await _sql.ExecuteAsync(
            $"create table bookings {Columns(type)} partition by {partitioning}; "
            + $"create table near partition of bookings for values {ownValues}");
    }

    /// <summary>
    /// Also adds 30,000 short rows over the workload's span. Such a table has no primary key to break ties, so no two
    /// weights are equal.
    /// </summary>
    private async Task AddShardsAsync(string type, Func<string, string> bound, params string[] values)
    {
        foreach ((int i, LocalPostgres.Cluster cluster) in new[] { (1, Clusters.Second), (2, Clusters.Third) })
        {
            Database shard = await Database.On(cluster).CreateAsync();
            _shards.Add(await ConnectAsync(shard.Owner));
            await _shards[^1].ExecuteAsync($"create table {Remote} {Columns(type)} with (autovacuum_enabled = off)");
            await _sql.ExecuteAsync($"""
                create server shard_{i} foreign data wrapper postgres_fdw options (host '127.0.0.1',
                    port '{cluster.Port}', dbname '{shard.Name}', batch_size '1000', fetch_size '10000');
                create user mapping for current_user server shard_{i} options (user '{shard.Name}',
                    password '{shard.Password}');
                create foreign table far_{i} partition of bookings for
                    values {values[i - 1]} server shard_{i} options (table_name 'far; "off"')
                """);
        }

        await _sql.ExecuteAsync($"""
            insert into bookings select i, {bound("33 * i")}, {bound("33 * i + i * 7 % 900")}, i % 4, i * 7919 % 30323
            from generate_series(1, {History.Span / 33}) i;
            analyze bookings
            """);
    }

    private async Task IndexShardsAsync()
    {
        foreach ((int i, NpgsqlConnection shard) in _shards.Index())
        {
            foreach (string statement in await _sql.QueryAsync<string>(
                $"select temporalsql.shard_sql('{Name}', 'far_{i + 1}')"))
            {
                await shard.ExecuteAsync(statement);
            }

            await shard.ExecuteAsync($"analyze {Remote}");
        }
    }

    /// <summary>A session reports its statistics at the latest when it ends, so all are ended first.</summary>
    private async Task<Usage[]> UsageAsync()
    {
        Assert.SkipWhen(_sql.PostgreSqlVersion.Major < 15,
            "The answers were right, but PostgreSQL 14 gathers statistics with a delay.");
        List<Usage> usage = [];
        foreach (NpgsqlConnection shard in _shards)
        {
            await shard.CloseAsync();
            await shard.OpenAsync();
            await shard.ExecuteAsync("select pg_terminate_backend(pid, 60000) from pg_stat_activity "
                + "where usename = current_user and pid <> pg_backend_pid()");
            usage.Add(await shard.QuerySingleAsync<Usage>(
                "select (select seq_scan from pg_stat_user_tables) TableScans, sum(idx_scan)::bigint IndexScans, "
                    + "sum(idx_tup_read)::bigint EntriesRead from pg_stat_user_indexes"));
        }

        await _sql.ExecuteAsync("select postgres_fdw_disconnect_all()");
        return [.. usage];
    }

    private sealed record Usage(long TableScans, long IndexScans, long EntriesRead);
}
