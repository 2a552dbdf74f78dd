using System.Data.Common;
using System.Text.RegularExpressions;
using Dapper;
using TemporalSql.Tests.Cli;
using TemporalSql.Tests.Sql.Guest;

namespace TemporalSql.Tests.Formats;

/// <summary>A live database of the first release, under this library and then under this release's scripts.</summary>
public sealed class UpgradeTests(Server server) : GuestTest(server)
{
    private const string Files = """
        select relname || ' ' || oid || ' ' || relfilenode from pg_class
        where relnamespace = 'app'::regnamespace and relkind in ('r', 'i')
          and relname !~ '_(nodes|full|partial|pending_key|slots|subslots)'
        order by 1
        """;

    private const string SlotRelations =
        "select relname::text from pg_class where relname ~ '^t_time_(nodes|full|partial|.*slots)$' order by 1";

    private const string Best =
        "select id from app.t where s <= 150 and e > 150 and kind = 1 order by w desc, id limit 5";

    [Fact]
    public async Task Library_OnAnOlderFormat_AnswersAndAsksForInstall()
    {
        await Owner.RunAsync(Index);
        using Routes log = new();
        TemporalDataSource db = Wrap(Owner, options => options.Cache("app.t_time").LoggerFactory = log);
        await WriteAsync(App);
        await AssertKeysAsync(db);

        await using (TemporalConnection connection = (TemporalConnection)await db.OpenConnectionAsync())
        {
            StatementPlan plan = await connection.ExplainAsync(Best);
            Assert.Equal(StatementRoute.AsWritten, plan.Route);
            Assert.Contains("temporalsql install", plan.Reason);
            Assert.Equal(await Owner.Sql.QueryAsync<int>(Best), await connection.QueryAsync<int>(Best));
        }

        Assert.Contains(log.Messages, message => Regex.IsMatch(message, "run as written: .*temporalsql install"));
        Assert.Equal(0, db.GetCacheStatus("app.t_time").Loads);

        InvalidOperationException error = await Assert.ThrowsAsync<InvalidOperationException>(
            () => db.CreateIndexAsync("app.t", "s", "e", index => (index.Name, index.Functions) = ("other", false)));
        Assert.Contains("InstallAsync", error.Message);
        await db.UninstallAsync();
        Assert.Equal(2, (await Owner.Sql.QueryAsync<string>(Files)).Count());
    }

    [Fact]
    public async Task Install_KeepsWhatIsStoredAndGivesItTheFixes()
    {
        await Owner.RunAsync($"""
            alter default privileges in schema app grant all on tables to {App};
            {Index}
            select temporalsql.create_index('app.t', 's', 'e', name => 'forked', layout => 'ritree');
            alter table app.t rename w to weight;
            alter table app.t rename weight to w;
            create view app.busy as select id from app.t_time_at(150);
            create view app.watched as select s.state, i.layout from temporalsql.status() s, temporalsql.indexes i;
            revoke execute on function app.t_time_gaps from public;
            grant execute on function app.t_time_gaps, temporalsql.create_index to {App};
            """);
        IEnumerable<string> before = await Owner.Sql.QueryAsync<string>(Files);

        await Wrap(Owner).InstallAsync();
        TemporalDataSource cached = await CachedAsync(App);
        Assert.Equal(before, await Owner.Sql.QueryAsync<string>(Files));
        Assert.True(await BelievedAsync());
        await AssertReadyAsync();
        Assert.Equal((true, false, true, false, 2, true),
            await Owner.OneAsync<(bool, bool, bool, bool, long, bool)>($"""
            select has_function_privilege('{App}', 'app.t_time_gaps'::regproc, 'execute'),
                   has_function_privilege('public', 'app.t_time_gaps'::regproc, 'execute'),
                   (select proacl::text like '%{App}=X%' from pg_proc where proname = 'create_index'),
                   has_table_privilege('{App}', 'app.t_time_changes', 'trigger, truncate'),
                   (select count(distinct statistics_name) from pg_stats_ext_exprs where n_distinct is not null),
                   (select count(*) from app.busy) = (select count(*) from app.t where app.forked_overlaps(t, 150, 151))
            """));
        Assert.Contains("forked_upper", string.Concat(await Owner.Sql.QueryAsync<string>(
            "set local enable_seqscan = off; explain select * from app.forked_at(150)")));

        await Owner.RunAsync($"""
            revoke all on all routines in schema app, temporalsql from public;
            revoke usage on schema app, temporalsql from public;
            create view public.v as table app.t;
            grant all on public.v to {App};
            """);
        await WriteAsync(App, "public.v");
        await Owner.RunAsync($"""
            grant usage on schema app, temporalsql to {App};
            grant execute on all routines in schema app, temporalsql to {App};
            """);
        await AssertRightAsync(cached);
        await AssertReadyAsync();
    }

    [Theory]
    [InlineData(false, false, false)]
    [InlineData(true, false, false)]
    [InlineData(false, true, false)]
    [InlineData(true, false, true)]
    public async Task Install_ReplacesSlotTablesByTreesUnlessThatTakesLong(bool counts, bool unfilled, bool large)
    {
        // Changes are left pending, and the weight has a new name.
        await Owner.RunAsync($"""
            select temporalsql.create_index('app.t', 's', 'e', type_column => 'kind', weight_column => 'w',
                count_summary => {counts});
            create view app.best as select id from app.t_time_top_at(150, 1, 5);
            update temporalsql.indexes set unfilled = {unfilled};
            """);
        await Owner.RunAsync("begin isolation level repeatable read; delete from app.t where id % 7 = 0; commit");
        await Owner.RunAsync("alter table app.t rename w to weight");
        await Admin.RunAsync($"update pg_class set reltuples = 2e6 where oid = 'app.t'::regclass and {large}");
        await Wrap(Owner).InstallAsync();
        await Owner.RunAsync("alter table app.t rename weight to w");

        Assert.Equal(large ? [] : ["t_time_slots", "t_time_subslots"],
            await Owner.Sql.QueryAsync<string>(SlotRelations));
        Assert.Equal(counts, await Owner.OneAsync<bool>("select to_regclass('app.t_time_pending') is not null"));
        await WriteAsync(App);
        await AssertRightAsync();
        Assert.Equal(await Owner.Sql.QueryAsync<int>(Best), await Owner.Sql.QueryAsync<int>("table app.best"));
        Assert.Equal(("ready", null), await StatusAsync());
    }

    [Theory]
    [InlineData("repair")]
    [InlineData("rebuild")]
    public async Task Install_LeavesAnotherRolesIndexWorkingUntilItsOwnerActs(string routine)
    {
        await Admin.RunAsync($"alter schema app owner to {App}; alter table app.t owner to {App}");
        await App.RunAsync(Index);
        await Wrap(Owner).InstallAsync();

        TemporalDataSource cached = await CachedAsync(App);
        await WriteAsync(App);
        await AssertRightAsync(cached);
        Assert.True(await BelievedAsync());
        Assert.Contains("temporalsql.repair", (await StatusAsync()).Problem);

        await App.RunAsync($"select temporalsql.{routine}('t_time')");
        await WriteAsync(App);
        await AssertRightAsync(cached);
        await AssertReadyAsync();
    }

    [Theory]
    [InlineData("repair")]
    [InlineData("rebuild")]
    public async Task Install_LeavesAnotherRolesSlotTablesWorkingWithNoCountSummary(string command)
    {
        await Admin.RunAsync($"alter schema app owner to {App}; alter table app.t owner to {App}");
        await App.RunAsync(
            "select temporalsql.create_index('app.t', 's', 'e', type_column => 'kind', weight_column => 'w')");
        await Wrap(Owner).InstallAsync();

        async Task AssertWorksAsync(string state, params string[] slotRelations)
        {
            await WriteAsync(App);
            await App.RunAsync("begin isolation level repeatable read; update app.t set w = 40 - w; commit");
            await AssertRightAsync(asker: App);
            await App.RunAsync("select temporalsql.settle('t_time')");
            IEnumerable<int> best = await App.Sql.QueryAsync<int>(Best);
            Assert.Equal(best, await Wrap(App).Index<int>("app.t_time").At(150).OfType(1).TopAsync<int>(5));
            Assert.Equal(best, await App.Sql.QueryAsync<int>("select key from app.t_time_top_periods(150, 151, 1, 5)"));
            Assert.Equal(slotRelations, await App.Sql.QueryAsync<string>(SlotRelations));
            Assert.Equal(state, (await StatusAsync()).State);
            Assert.Equal(state == "ready" ? [] : ["definition"],
                await App.Sql.QueryAsync<string>("select part from temporalsql.verify('t_time') where not ok"));
        }

        await AssertWorksAsync("impaired", "t_time_full", "t_time_nodes", "t_time_partial");
        Assert.Equal(0, await App.OneAsync<long>("select count(*) from app.t_time_pending"));
        (await ToolRun.OfAsync(App.ConnectionString, [command, "app.t_time"])).Ends(0);
        await AssertWorksAsync("ready", command == "repair" ? ["t_time_slots", "t_time_subslots"] : []);
        Assert.Equal(0, await App.OneAsync<long>("select count(*) from pg_trigger where tgrelid = 'app.t'::regclass"));
    }

    [Fact]
    public async Task Install_KeepsNarrowWindowsOfLongRowsOnAPlainTree()
    {
        const string Narrow = "select id from app.t_time_related('overlapped_by', 2000, 2020) order by id";
        await Owner.RunAsync("""
            insert into app.t select i, i, i + 1 + i * 7919 % 4000, i % 2, i % 31 from generate_series(301, 4000) i;
            create index starts on app.t (s);
            select temporalsql.create_index('app.t', 's', 'e', type_column => 'kind', weight_column => 'w');
            """);
        await Wrap(Owner).InstallAsync();

        Assert.Contains(
            await Owner.Sql.QueryAsync<string>($"explain (analyze) {Narrow}"),
            step => Regex.IsMatch(step, @" starts .*actual .* rows=19\b"));
        Assert.Equal(
            await Owner.Sql.QueryAsync<int>("select id from app.t where 2000 < s and s < 2020 and 2020 < e order by 1"),
            await Owner.Sql.QueryAsync<int>(Narrow));
    }

    [Fact]
    public async Task Install_DoesNotBelieveSideTablesThatMissedAWrite()
    {
        await Owner.RunAsync($"""
            {Index}
            alter table app.t disable trigger t_time_side_delete;
            delete from app.t where id = 150;
            alter table app.t enable trigger t_time_side_delete;
            """);
        await Wrap(Owner).InstallAsync();
        Assert.False(await BelievedAsync());
        await AssertRightAsync();
    }

    [Fact]
    public async Task Install_WaitsForAWriterWithoutFailingIt()
    {
        await Owner.RunAsync(Index);
        await using DbTransaction writing = await App.Sql.BeginTransactionAsync();
        await WriteAsync(App);
        Task installing = Wrap(Owner).InstallAsync();
        await EventuallyAsync(() => Admin.OneAsync<bool>(
            "select exists (select from pg_locks where relation = 'app.t'::regclass and not granted)"));

        // Upkeep reads the catalog, which the upgrade alters.
        await App.RunAsync("select from temporalsql.indexes");
        await writing.CommitAsync();
        await installing;
        await AssertReadyAsync();
    }

    protected override Task InstallAsync() => Owner.RunAsync(Released.InstallFormat1);
}
