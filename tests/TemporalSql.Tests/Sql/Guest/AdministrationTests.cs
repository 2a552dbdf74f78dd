using System.Data.Common;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql.Guest;

public sealed class AdministrationTests(Server server) : GuestTest(server)
{
    private const string AllTables = """
        select string_agg(format('%I.%I', table_schema, table_name), ', ' order by table_name {0})
        from information_schema.tables
        where table_type = 'BASE TABLE' and table_schema not in ('pg_catalog', 'information_schema')
        """;

    [Theory]
    [InlineData("asc", "")]
    [InlineData("desc", "")]
    [InlineData("asc", "set session_replication_role = replica;")]
    public async Task Truncate_OfEveryTableAsRespawnDoesLeavesTheIndexWhole(string order, string before)
    {
        await Owner.RunAsync(Index);
        TemporalDataSource db = await CachedAsync(App);
        string tables = await Owner.OneAsync<string>(AllTables.Replace("{0}", order, StringComparison.Ordinal));
        await (before == "" ? Owner : Admin).RunAsync($"{before} truncate table {tables} restart identity cascade");

        await AssertRightAsync(db);
        await WriteAsync(App);
        await AssertRightAsync(db);
        await AssertReadyAsync();
        Assert.Equal((Postgres.Scripts.Format, 0), await Owner.OneAsync<(int, long)>(
            "select version, (select count(*) from app.t_time_pending) from temporalsql.format"));
    }

    [Fact]
    public async Task Delete_FromTheCatalogLeavesTheIndexesThatStand()
    {
        await Owner.RunAsync($"{Index} delete from temporalsql.indexes; delete from temporalsql.format");
        await AssertRightAsync(await CachedAsync(App));
        await AssertReadyAsync();
    }

    [Theory]
    [InlineData("truncate app.t_time_changes")]
    [InlineData("delete from app.t_time_changes")]
    [InlineData("update app.t_time_changes set key1 = '{1}'")]
    public async Task Cache_NoticesThatItsLogWasEmptied(string emptying)
    {
        await Owner.RunAsync(Index);
        TemporalDataSource db = await CachedAsync(App);
        await Owner.RunAsync($"delete from app.t where id between 100 and 150; {emptying}");
        await AssertRightAsync(db);
        await EventuallyAsync(
            () => Task.FromResult(db.GetCacheStatus("app.t_time") is { State: CacheState.Ready, Loads: 2 }));
        await AssertReadyAsync();
    }

    [Theory]
    [InlineData("truncate app.t_time_counts")]
    [InlineData("truncate app.t_time_pending, app.t_time_counts")]
    [InlineData("delete from app.t_time_counts")]
    public async Task SideTables_ThatWereEmptiedAloneArePassedBy(string emptying)
    {
        await Owner.RunAsync(Index + emptying);
        await WriteAsync(App);
        await AssertRightAsync();
        Assert.Contains("temporalsql.rebuild", (await StatusAsync()).Problem);
    }

    [Fact]
    public async Task Verify_BringsBackSideTablesThatMissedNothing()
    {
        const string Off = "alter table app.t disable trigger t_time_side_delete;";
        const string On = "alter table app.t enable trigger t_time_side_delete;";
        const string Verify = "select bool_and(ok) from temporalsql.verify('t_time')";
        await Owner.RunAsync(Index + Off);
        Assert.False(await Owner.OneAsync<bool>(Verify));

        await Owner.RunAsync(On);
        Assert.Contains("temporalsql.verify", (await StatusAsync()).Problem);
        using Routes log = new();
        await Wrap(App, options => options.Cache("t_time").LoggerFactory = log).WaitForCacheAsync("t_time");
        Assert.Single(log.Messages, message => message.Contains("temporalsql.verify", StringComparison.Ordinal));
        using Routes typed = new();
        await Wrap(App, options => options.LoggerFactory = typed).Index<int>("t_time").At(1).CountAsync();
        Assert.Single(typed.Messages, message => message.Contains("temporalsql.verify", StringComparison.Ordinal));
        Assert.False(await App.OneAsync<bool>(Verify));
        Assert.True(await Owner.OneAsync<bool>(Verify));
        await AssertReadyAsync();

        await Owner.RunAsync($"{Off} delete from app.t where id = 150; {On}");
        Assert.False(await Owner.OneAsync<bool>(Verify));
        Assert.False(await BelievedAsync());
    }

    [Theory]
    [InlineData("alter table app.t add note text", "select temporalsql.untrack_changes('t_time')")]
    [InlineData("lock table app.t_time_changes", "alter table app.t add note text")]
    [InlineData("alter table app.part alter w set default 1", "select temporalsql.untrack_changes('t_time')")]
    public async Task Cache_YieldsToAMigration(string first, string second)
    {
        await Owner.RunAsync($"""
            alter table app.t rename to part;
            create table app.t (like app.part including all) partition by range (id);
            alter table app.t attach partition app.part default;
            grant all on app.t to {App};
            select temporalsql.track_changes(temporalsql.create_index('app.t', 's', 'e'));
            """);

        // A cache that waited for as long as this would make the migration the victim of the deadlock.
        await Admin.RunAsync($"alter role {App} set deadlock_timeout = '1h'");
        TemporalDataSource db = await CachedAsync(App);
        await WriteAsync(Owner);
        await AssertKeysAsync(db);

        await Owner.RunAsync($"begin; {first}");
        Task asking = db.Index<int>("app.t_time").At(150).CountAsync();
        await EventuallyAsync(() => Admin.OneAsync<bool>(
            "select exists (select from pg_locks l join pg_database d on d.oid = l.database "
            + "where not granted and datname = current_database())"));
        await Owner.RunAsync($"{second}; commit");
        await asking;
        await AssertKeysAsync(db);
    }

    [Theory]
    [InlineData("alter table app.t add note text", "select temporalsql.untrack_changes('t_time')")]
    [InlineData("select temporalsql.rebuild('t_time')", "select temporalsql.untrack_changes('t_time')")]
    [InlineData("alter sequence app.t_time_log_lapses cache 1", "alter table app.t add note text")]
    public async Task CacheThatIsStarting_YieldsToAMigration(string first, string second)
    {
        await Owner.RunAsync("select temporalsql.track_changes(temporalsql.create_index('app.t', 's', 'e'))");
        await Admin.RunAsync($"alter role {App} set deadlock_timeout = '1h'");

        await Owner.RunAsync($"begin; {first}");
        TemporalDataSource db = Wrap(App, options => options.Cache("app.t_time"));
        await EventuallyAsync(() => Admin.OneAsync<bool>(
            "select exists (select from pg_locks l join pg_database d on d.oid = l.database "
            + "where not granted and datname = current_database())"));
        await Owner.RunAsync($"{second}; select temporalsql.track_changes('t_time'); commit");

        await db.WaitForCacheAsync("app.t_time");
        await AssertKeysAsync(db);
    }

    [Fact]
    public async Task Publication_OfAllTablesIsRefusedWithTheRemedy()
    {
        await Owner.RunAsync("select temporalsql.create_index('app.t', 's', 'e')");
        await Admin.RunAsync("create publication everything for all tables");
        Assert.Contains("publication everything", (await StatusAsync()).Problem);

        const string Track = "select temporalsql.track_changes('t_time')";
        const string Another = "select temporalsql.create_index('app.t', 's', 'e', name => 'other')";
        Assert.Contains("publication everything", (await Owner.FailsAsync(Track)).MessageText);
        Assert.Contains("temporalsql.allow_publication", (await Owner.FailsAsync(Another)).Hint);
        await Owner.RunAsync($"set temporalsql.allow_publication = on; {Track}; {Another}");
        await WriteAsync(App);

        await Wrap(Owner).UninstallAsync();
        Assert.Contains("everything", (await Assert.ThrowsAsync<PostgresException>(InstallAsync)).MessageText);
    }

    [Fact]
    public async Task Publication_OfASchemaIsRefusedOnlyWhereTablesWouldJoinIt()
    {
        Assert.SkipWhen(Admin.Sql.PostgreSqlVersion.Major < 15, "Publications of schemas came with PostgreSQL 15.");
        await Admin.RunAsync("create publication some_tables for tables in schema app");
        Assert.Contains("some_tables", (await Owner.FailsAsync(Index)).MessageText);
        await Owner.RunAsync("select temporalsql.create_index('app.t', 's', 'e')");
        Assert.Equal(["t"], await Owner.Sql.QueryAsync<string>("select tablename::text from pg_publication_tables"));
    }

    [Theory]
    [InlineData("drop table app.t")]
    [InlineData("alter table app.t alter id type bigint")]
    [InlineData("alter table app.t alter s type bigint")]
    public async Task Migration_ThatFunctionsStandInTheWayOfIsToldTheRemedy(string migration)
    {
        await Owner.RunAsync(Index);
        Role migrator = await SecondSessionAsync(Owner, "Include Error Detail=true");
        PostgresException error = await migrator.FailsAsync(migration);
        Assert.Contains("drop_index", error.MessageText + error.Detail);
    }

    [Fact]
    public async Task Tracking_OutlivesAWiderKey()
    {
        await Owner.RunAsync("select temporalsql.track_changes(temporalsql.create_index('app.t', 's', 'e'))");
        await WriteAsync(App);
        await Owner.RunAsync("alter table app.t alter id type bigint");
        TemporalDataSource db = await CachedAsync(App);
        await App.RunAsync("insert into app.t values (5000000000, 1, 999)");
        await AssertKeysAsync(db);
        Assert.Equal((CacheState.Ready, 1),
            (db.GetCacheStatus("app.t_time").State, db.GetCacheStatus("app.t_time").Loads));
        Assert.Equal(("ready", null), await StatusAsync());
    }

    [Theory]
    [InlineData("bytea", "int4send(id)", "bytea_output = escape")]
    [InlineData("interval", "id * interval '25 hours'", "intervalstyle = iso_8601")]
    [InlineData("daterange", "daterange(date '2026-01-01' + id, null)", "datestyle = german")]
    [InlineData("tstzrange", "tstzrange(to_timestamp(id), null)", "timezone = 'Asia/Tokyo'")]
    public async Task Cache_KnowsItsKeysUnderAnySettingOfTheSession(string type, string key, string setting)
    {
        await Owner.RunAsync($"""
            alter table app.t alter id type {type} using {key};
            select temporalsql.track_changes(temporalsql.create_index('app.t', 's', 'e'));
            """);

        // With one connection that is never reset, the cache fetches changes in the writer's session.
        TemporalDataSource db = await CachedAsync(App, "Maximum Pool Size=1;No Reset On Close=true");
        await using (DbConnection writer = await db.OpenConnectionAsync())
        {
            await writer.ExecuteAsync($"set {setting}; delete from app.t where s % 3 = 0; update app.t set e = e + 9");
        }

        Assert.Equal(
            await Admin.OneAsync<long>("select count(*) from app.t where s <= 150 and e > 150"),
            await db.Index<int>("app.t_time").At(150).CountAsync());
        Assert.Equal((200, 1), (db.GetCacheStatus("app.t_time").Rows, db.GetCacheStatus("app.t_time").Loads));
    }

    [Fact]
    public async Task Cache_NoticesThatALabelOfItsKeyWasRenamed()
    {
        await Owner.RunAsync("""
            create type app.shift as enum ('early', 'late');
            alter table app.t add shift app.shift default 'late', drop constraint t_pkey, add primary key (id, shift);
            select temporalsql.track_changes(temporalsql.create_index('app.t', 's', 'e'));
            """);
        TemporalDataSource db = await CachedAsync(App);
        await Owner.RunAsync("alter type app.shift rename value 'late' to 'night'; delete from app.t");
        Assert.Equal(0, await db.Index<int>("app.t_time").At(150).CountAsync());
    }

    [Fact]
    public async Task Writes_OutliveAnySettingOfTheWriter()
    {
        await Owner.RunAsync(Index);
        TemporalDataSource db = await CachedAsync(Owner);
        await App.RunAsync("""
            set row_security = off; set search_path = ''; set array_nulls = off;
            set plpgsql.extra_errors = 'all'; set quote_all_identifiers = on; set transform_null_equals = on;
            -- PostgreSQL 19 rejects this value.
            select set_config('standard_conforming_strings', 'off', false)
            where current_setting('server_version_num')::int < 190000;
            """);
        await App.RunAsync(
            "do $$ begin for i in 1 .. 1000 loop update app.t set e = e + 1 where id = i % 300; commit; end loop; "
                + "end $$");
        await AssertRightAsync(db);
        await AssertReadyAsync();
    }
}
