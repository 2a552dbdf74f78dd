using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql;

/// <summary>An index must not answer from a table that another of the same name has replaced.</summary>
public sealed class TableSwapTests(Server server) : DatabaseTest(server)
{
    private const string Copy = """
        create table fresh (like live including all);
        insert into fresh select id, s + 1000, e + 1000, w from live;
        """;

    private const string RenameBoth = $"{Copy} alter table live rename to retired; alter table fresh rename to live";

    private const string Expected = "select id from live where s <= 1050 and e > 1050 order by id";

    private const string CountObjects = """
        select (select count(*) from pg_index where indrelid = 'live'::regclass),
               (select count(*) from pg_statistic_ext where stxrelid = 'live'::regclass)
        """;

    private static readonly string[] Calls =
    [
        "at(50)", "overlapping(1, 50)", "fetch_at(50)", "count(1, 50)", "related('during', 1, 50)", "gaps(1, 50)",
        "top(1, 50, null, 3)", "top_at(50, null, 3)", "top_periods(1, 50, null, 3)", "lasting(1, 50, 1, 9)",
    ];

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Sql.ExecuteAsync("""
            create table live (id int primary key, s int, e int, w int);
            insert into live select i, i, i + 5, i from generate_series(1, 100) i;
            """);
    }

    [Theory]
    [InlineData(RenameBoth, "auto")]
    [InlineData($"{RenameBoth}; alter table retired rename to fresh", "ritree")]
    [InlineData($"{Copy} alter table live set schema $other; alter table fresh rename to live", "auto")]
    public async Task Swap_FailsEveryQueryUntilTheHintIsFollowed(string swap, string layout)
    {
        await CreateIndexAsync($"layout => '{layout}', weight_column => 'w', count_summary => true");
        (long, long) objectCounts = await Sql.QuerySingleAsync<(long, long)>(CountObjects);
        TemporalDataSource cached = await CachedAsync("live_time"), uncached = Wrap();
        await uncached.Index<int>("live_time").At(50).CountAsync();
        await Sql.ExecuteAsync("prepare kept as select * from live_time_at(50); execute kept");

        await Sql.ExecuteAsync($"create schema {Schema}_other; {swap.Replace("$other", $"{Schema}_other")}");

        string hint = await AssertSwapErrorAsync("execute kept");
        foreach (string call in Calls)
        {
            await AssertSwapErrorAsync($"select * from live_time_{call}");
        }

        await AssertSwapErrorAsync("select temporalsql.rebuild('live_time')");
        await AssertSwapErrorAsync("select temporalsql.track_changes('live_time')");
        await AssertSwapReportedAsync(cached, uncached, Wrap());

        await Sql.ExecuteAsync($"{hint["Run: ".Length..hint.IndexOf(';')]}; drop schema {Schema}_other cascade");
        await AssertLiveRowsAsync(cached, uncached);
        Assert.Equal(objectCounts, await Sql.QuerySingleAsync<(long, long)>(CountObjects));
        await EventuallyAsync(() => cached.GetCacheStatus("live_time").State == CacheState.Ready);
        await AssertLiveRowsAsync(cached);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Rename_KeepsWorkingUntilAnotherTableTakesTheName(bool functions)
    {
        await CreateIndexAsync($"functions => {functions}");
        await Sql.ExecuteAsync("alter table live rename to renamed");
        TemporalDataSource cached = await CachedAsync("live_time"), uncached = Wrap();
        async Task AssertRenamedRowsAsync()
        {
            Assert.Equal(5, await cached.Index<int>("live_time").At(50).CountAsync());
            Assert.Equal(5, await uncached.Index<int>("live_time").At(50).CountAsync());
            Assert.Equal(
                "ready", await Sql.QuerySingleAsync<string>("select state from temporalsql.status('live_time')"));
        }

        await AssertRenamedRowsAsync();
        await Sql.ExecuteAsync("create view live as table renamed");
        await AssertRenamedRowsAsync();

        await Sql.ExecuteAsync("drop view live; create table live (like renamed)");
        await AssertSwapReportedAsync(cached, uncached);

        await Sql.ExecuteAsync("select temporalsql.move_index('live_time', 'renamed')");
        await AssertRenamedRowsAsync();
    }

    [Fact]
    public async Task PreparedStatement_PlannedBetweenRenameAndCreate_Fails()
    {
        await CreateIndexAsync("functions => true");
        await Sql.ExecuteAsync("""
            alter table live rename to renamed;
            prepare kept as select * from live_time_at(50);
            execute kept;
            create table live (id int);
            """);
        await AssertSwapErrorAsync("execute kept");
    }

    [Theory]
    [InlineData(true, "")]
    [InlineData(true, "drop table retired cascade")]
    [InlineData(false, "")]
    [InlineData(false, "drop table retired")]
    public async Task DropIndexAndCreateIndex_AfterASwap_LeaveNoCopies(bool functions, string drop)
    {
        await CreateIndexAsync($"functions => {functions}");
        await Sql.ExecuteAsync($"{RenameBoth}; {drop}");
        await AssertSwapReportedAsync(Wrap());

        await Sql.ExecuteAsync("select temporalsql.drop_index('live_time')");
        Assert.Equal((1, 0), await Sql.QuerySingleAsync<(long, long)>(CountObjects));
        await CreateIndexAsync($"functions => {functions}");
        await AssertLiveRowsAsync(Wrap());
    }

    [Fact]
    public async Task Copy_UnderAnotherName_LeavesTheIndexAlone()
    {
        await CreateIndexAsync("functions => true");
        await Sql.ExecuteAsync($"update live set s = s + 1000, e = e + 1000; {Copy}");
        await AssertLiveRowsAsync(Wrap());
    }

    private Task<int> CreateIndexAsync(string options) => Sql.ExecuteAsync(
        $"select temporalsql.track_changes(temporalsql.create_index('live', 's', 'e', {options}))");

    private async Task<string> AssertSwapErrorAsync(string statement)
    {
        PostgresException error = await Assert.ThrowsAsync<PostgresException>(() => Sql.ExecuteAsync(statement));
        Assert.Contains($"{Schema}.live was swapped", error.MessageText);
        Assert.Contains("move_index", error.Hint);
        return error.Hint!;
    }

    private async Task AssertSwapReportedAsync(params TemporalDataSource[] sources)
    {
        (string state, string problem) = await Sql.QuerySingleAsync<(string, string)>(
            $"select state, problem from temporalsql.status() where name in ('live_time', '{Schema}.live_time')");
        Assert.Equal("broken", state);
        Assert.Contains("swapped", problem);
        foreach (TemporalDataSource db in sources)
        {
            Exception error = await Assert.ThrowsAnyAsync<Exception>(
                () => db.Index<int>("live_time").At(50).CountAsync());
            Assert.Contains("swapped", error.Message);
            Assert.Contains("move_index", error.Message);
        }
    }

    private async Task AssertLiveRowsAsync(params TemporalDataSource[] sources)
    {
        int[] expected = [.. await Sql.QueryAsync<int>(Expected)];
        Assert.Equal(5, expected.Length);
        Assert.Empty(await Sql.QueryAsync<string>("select detail from temporalsql.verify('live_time') where not ok"));
        foreach (TemporalDataSource db in sources)
        {
            Assert.Equal(expected, (await db.Index<int>("live_time").At(1050).KeysAsync<int>()).Order());
        }
    }
}
