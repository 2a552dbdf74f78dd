using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>Building beside writers, and changing the table under an index.</summary>
[Slow]
public sealed class LiveTableTests(Server server) : SideTableTest(server)
{
    private const string Relations =
        "select relname::text from pg_class where relnamespace = current_schema::regnamespace order by 1";

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Sql.ExecuteAsync(Table);
    }

    [Fact]
    public async Task Builds_LetWritersThroughWhileTheyWaitAndWork()
    {
        TemporalDataSource db = Wrap();
        NpgsqlConnection slow = await ConnectAsync(), quick = await ConnectAsync();
        foreach (Func<Task> build in new Func<Task>[] { () => CreateAsync(db),
            () => db.RebuildIndexAsync("t_time", IndexLayout.RiTree) })
        {
            // A blocking build would queue behind the open transaction, and the quick writer behind it for good.
            await slow.ExecuteAsync("begin; update t set w = w + 1 where id = 1");
            Task building = build();
            for (int round = 0; !building.IsCompleted; round++)
            {
                await quick.ExecuteAsync($"update t set w = w + 7, e = e + 1 where id = {2 + round * 37 % 23000}");
                await (round == 300 ? slow.ExecuteAsync("commit") : Task.CompletedTask);
            }

            await building;
            await AssertRightAsync();
            await AssertSoundAsync();
        }

        Assert.Equal(
            [
                "t_time_ends2", "t_time_lower2", "t_time_slots2", "t_time_starts2",
                "t_time_subslots2", "t_time_upper2", "t_time_weights2",
            ],
            await Sql.QueryAsync<string>("select indexrelid::regclass::text from pg_index "
                + "where indrelid = 't'::regclass and not indisprimary order by 1"));
    }

    [Fact]
    public async Task Fill_NeitherWaitsForAnOpenWriterNorHoldsOneUp()
    {
        const string Step = "select temporalsql.build_step('t_time')",
            Unfilled = "select unfilled from temporalsql._find_index('t_time')";
        await Sql.ExecuteAsync(Index + "select temporalsql.rebuild('t_time', online => true)");
        while (!await Sql.QuerySingleAsync<bool>(Unfilled))
        {
            await Sql.ExecuteAsync(await Sql.QuerySingleAsync<string>(Step));
        }

        NpgsqlConnection writer = await ConnectAsync();
        await writer.ExecuteAsync("begin; set local lock_timeout = '1ms'; update t set w = 70000 where id = 5001");
        await Sql.ExecuteAsync($"begin; {Step}");
        Assert.False(await Sql.QuerySingleAsync<bool>(Unfilled));
        await writer.ExecuteAsync("delete from t where id % 50 = 3; insert into t values (-1, 1, 20000, 1, 80000)");
        await Sql.ExecuteAsync("commit");
        await writer.ExecuteAsync("update t set w = 90000 where id = 5001; commit");
        await AssertRightAsync();
        await AssertSoundAsync();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Build_CutOffInsideAnIndex_ResumesOrIsClearedAway(bool resume)
    {
        IEnumerable<string> before = await Sql.QueryAsync<string>(Relations);
        TemporalDataSource db = Wrap();
        NpgsqlConnection slow = await ConnectAsync();
        await slow.ExecuteAsync("begin; update t set w = 0 where id = 1");
        using CancellationTokenSource stop = new();
        Task building = CreateAsync(db, stop.Token);
        await EventuallyAsync(
            () => Sql.QuerySingle<bool>("select exists (select from pg_index where indrelid = 't'::regclass "
            + "and not indisvalid)"));
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => building);
        await slow.ExecuteAsync("commit");
        Assert.Equal("building", await Sql.QuerySingleAsync<string>("select state from temporalsql.status('t_time')"));
        Assert.Contains("has not finished", (await Assert.ThrowsAsync<InvalidOperationException>(
            () => db.Index<int>("t_time").At(1).CountAsync())).Message);

        if (resume)
        {
            await CreateAsync(db);
            await AssertSoundAsync();
        }

        await db.DropIndexAsync("t_time");
        Assert.Equal(before, await Sql.QueryAsync<string>(Relations));
    }

    [Fact]
    public async Task Rebuild_IsRightAfterEveryStep()
    {
        await Sql.ExecuteAsync(Index + "select temporalsql.rebuild('t_time', 'ritree', online => true)");
        for (int step =
            1; await Sql.QuerySingleAsync<string?>("select temporalsql.build_step('t_time')") is { } command; step++)
        {
            await Sql.ExecuteAsync(command);
            await Sql.ExecuteAsync($"update t set w = w + 9000, s = s - 100 where id % 211 = {step}");
            await AssertRightAsync();
        }

        await AssertSoundAsync();
    }

    [Fact]
    public async Task Build_IndexesEachPartitionConcurrently()
    {
        await Sql.ExecuteAsync("""
            create table p (like t) partition by range (s);
            create table p1 partition of p for values from (0) to (9000);
            create table p2 partition of p default partition by hash (id);
            create table p21 partition of p2 for values with (modulus 1, remainder 0);
            insert into p table t;
            """);
        IEnumerable<string> before = await Sql.QueryAsync<string>(Relations);
        TemporalDataSource db = Wrap();
        await db.CreateIndexAsync("p", "s", "e");
        await db.RebuildIndexAsync("p_time");
        Assert.Equal(1,
            await Sql.QuerySingleAsync<long>("select count(*) from pg_index x join pg_class c on c.oid = x.indexrelid "
            + "where indrelid = 'p21'::regclass and relname like 'temporalsql%' and relispartition"));
        Assert.Equal(1,
            await Sql.QuerySingleAsync<long>("select count(*) from pg_index where indrelid = 'p21'::regclass"));
        Assert.Empty(await Sql.QueryAsync<string>("select detail from temporalsql.verify('p_time') where not ok"));

        await Sql.ExecuteAsync("select temporalsql.rebuild('p_time', online => true)");
        await Sql.ExecuteAsync(await Sql.QuerySingleAsync<string>("select temporalsql.build_step('p_time')"));
        await db.DropIndexAsync("p_time");
        Assert.Equal(before, await Sql.QueryAsync<string>(Relations));
    }

    [Theory]
    [InlineData("alter table t add later int default 1, drop note", "t", "id, s, e, kind, w")]
    [InlineData("alter table t rename s to x; alter table t rename e to s; alter table t rename x to e; "
        + "alter table t rename w to \"W;\"", "t", "id, e, s, kind, \"W;\"")]
    [InlineData("alter table t rename to u; create view t as table u", "u", "id, s, e, kind, w")]
    public async Task Index_KeepsWorkingThroughChangesToTheTable(string change, string table, string rows)
    {
        await Sql.ExecuteAsync(Index + "select temporalsql.track_changes('t_time')");
        TemporalDataSource cached = await CachedAsync("t_time"), plain = Wrap();
        async Task CheckAsync(string table, string rows)
        {
            await AssertRightAsync(Sql, table, rows);
            await Sql.ExecuteAsync("select t_time_at(7), t_time_top_at(7, 1, 1), t_time_top_periods(1, 9, 1, 1)");
            Task<IEnumerable<string>> WholeAsync(string call) =>
                Sql.QueryAsync<string>($"select r::text from t_time_{call} r order by 1");
            Assert.Equal(await WholeAsync("at(900)"), await WholeAsync("fetch_at(900)"));
            Assert.Equal(await WholeAsync("overlapping(7, 900)"), await WholeAsync("fetch(7, 900)"));
            int[] expected = [.. await Sql.QueryAsync<int>(
                $"select id from (select {rows} from {table}) r (id, s, e, kind, w) where s <= 900 and e > 900 "
                + "and kind = 1 order by w desc limit 3")];
            Assert.Equal(expected, await cached.Index<int>("t_time").At(900).OfType(1).TopAsync<int>(3));
            Assert.Equal(expected, await plain.Index<int>("t_time").At(900).OfType(1).TopAsync<int>(3));
        }

        await CheckAsync("t", "id, s, e, kind, w");
        await Sql.ExecuteAsync($"{change}; delete from {table} where id % 7 = 3");
        await CheckAsync(table, rows);
        await AssertSoundAsync();
        await EventuallyAsync(() => cached.GetCacheStatus("t_time") is { State: CacheState.Ready, Loads: > 1 });
        await Sql.ExecuteAsync("select temporalsql.rebuild('t_time')");
        await CheckAsync(table, rows);
    }

    [Theory]
    [InlineData("alter table t drop w", "a column")]
    [InlineData("drop table t", "table")]
    public async Task Drops_NeedCascadeAndThenSayWhatToDo(string drop, string what)
    {
        await Sql.ExecuteAsync(Index + "select temporalsql.track_changes('t_time')");
        Assert.Contains("CASCADE", (await Assert.ThrowsAsync<PostgresException>(() => Sql.ExecuteAsync(drop))).Hint);
        await Sql.ExecuteAsync(
            $"{drop} cascade; create table if not exists t (id int); insert into t (id) values (-1); delete from t");

        (string state, string problem) =
            await Sql.QuerySingleAsync<(string, string)>("select state, problem from temporalsql.status('t_time')");
        Assert.Equal("broken", state);
        Assert.Contains(what, problem);
        Assert.Contains("drop_index", (await Assert.ThrowsAsync<InvalidOperationException>(
            () => Wrap().Index<int>("t_time").At(1).CountAsync())).Message);
        await Sql.ExecuteAsync("select temporalsql.drop_index('t_time')");
        Assert.DoesNotContain(await Sql.QueryAsync<string>(Relations),
            name => name.StartsWith("t_time", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Writes_OutliveARenamedSchema()
    {
        await Sql.ExecuteAsync(
            $"{Index} select temporalsql.track_changes('t_time'); alter schema {Schema} rename to {Schema}_2; "
            + $"set search_path = {Schema}_2");
        Assert.Equal(1, await Sql.ExecuteAsync("delete from t where id = 5"));
        Assert.Contains("schema",
            await Sql.QuerySingleAsync<string>($"select problem from temporalsql.status('{Schema}.t_time')"));
        await Sql.ExecuteAsync($"select temporalsql.drop_index('{Schema}.t_time')");
        Assert.Equal(["t", "t_pkey"], await Sql.QueryAsync<string>(Relations));
        await Sql.ExecuteAsync($"alter schema {Schema}_2 rename to {Schema}");
    }

    [Fact]
    public async Task Status_ShowsSizesAndDriftUntilARebuild()
    {
        await Sql.ExecuteAsync("update t set e = s + 3;" + Index);
        Task<(bool, bool)> StatusAsync() =>
            Sql.QuerySingleAsync<(bool, bool)>(
            "select drifted, index_bytes > 1e6 and side_bytes > 1e4 and log_bytes = 0 and state = 'ready' "
            + "from temporalsql.status('t_time')");
        Assert.Equal((false, true), await StatusAsync());
        await Sql.ExecuteAsync("update t set e = s + 1100");
        Assert.Equal((true, true), await StatusAsync());
        await Sql.ExecuteAsync("select temporalsql.rebuild('t_time')");
        Assert.Equal((false, true), await StatusAsync());
    }

    private static Task<string> CreateAsync(TemporalDataSource db, CancellationToken cancellation = default) =>
        db.CreateIndexAsync(
        "t", "s", "e", index => (index.TypeColumn, index.WeightColumn, index.CountSummary, index.TrackChanges) =
            ("kind", "w", true, true), cancellation);
}
