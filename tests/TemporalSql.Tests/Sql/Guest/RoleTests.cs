using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql.Guest;

/// <summary>An index gives no role a right that it lacked, and no grant or revoke makes it fail a write.</summary>
public sealed class RoleTests(Server server) : GuestTest(server)
{
    [Fact]
    public async Task DefaultPrivileges_GiveNoWayIntoOurTables()
    {
        await Wrap(Owner).UninstallAsync();
        await Owner.RunAsync($"""
            alter default privileges grant all on tables to {App}, public;
            alter default privileges grant all on sequences to {App};
            alter default privileges grant all on functions to {App};
            """);
        await InstallAsync();
        await Owner.RunAsync(Index);

        Assert.Empty(await App.Sql.QueryAsync<string>("""
            select relname::text from pg_class
            where relnamespace in ('app'::regnamespace, 'temporalsql'::regnamespace) and relname <> 't' and case
                when relname = 'indexes' then has_table_privilege(oid, 'truncate, trigger, references')
                when relkind = 'r' then has_table_privilege(oid,
                    'insert, update, delete, truncate, trigger, references')
                when relkind = 'S' then has_sequence_privilege(oid, 'usage, update') end
            union all
            select proname from pg_proc
            where oid > 16384 and prosecdef and prorettype = 'trigger'::regtype and has_function_privilege(oid,
                'execute')
            """));
        await WriteAsync(App);
        await AssertRightAsync(await CachedAsync(App), App);
        await AssertReadyAsync();
    }

    [Theory]
    [InlineData("t_time_changes")]
    [InlineData("t_time_counts")]
    public async Task Trigger_OfAnotherRoleOnOurTableNeverRunsAsTheOwner(string table)
    {
        await Owner.RunAsync(
            $"{Index} grant all on all tables in schema app to {App}; grant create on schema app to {App}");
        TemporalDataSource db = await CachedAsync(App);
        await App.RunAsync($"""
            create function app.tell() returns trigger language plpgsql as
                'begin raise ''ran as %'', current_user; end';
            create trigger tell before insert on app.{table} execute function app.tell();
            """);

        await WriteAsync(App);
        await AssertRightAsync(db);
        Assert.Contains("trigger tell", (await StatusAsync()).Problem);
    }

    [Fact]
    public async Task Writes_ThroughAViewNeedNoRightToTheTablesSchema()
    {
        await Owner.RunAsync($"""
            {Index}
            revoke usage on schema app from public;
            create view public.v as table app.t;
            grant all on public.v to {App};
            """);
        TemporalDataSource db = await CachedAsync(Owner);
        await WriteAsync(App, "public.v");
        await AssertRightAsync(db);
        await AssertReadyAsync();
    }

    [Fact]
    public async Task Writes_OutliveRevokingAllFromPublic()
    {
        await Owner.RunAsync($"""
            alter table app.t
                add r tstzrange default tstzrange('2026-01-01Z', '2026-02-01Z', '(]'),
                add low numeric default 1.5, add high numeric default 2.5;
            {Index}
            select temporalsql.create_index('app.t', 'r', name => 'ranged', layout => 'ritree', weight_column => 'w');
            select temporalsql.create_index('app.t', 'low', 'high', name => 'dense', value_column => 'low');
            revoke all on schema app, temporalsql from public;
            revoke all on all routines in schema app, temporalsql from public;
            revoke all on all tables in schema app, temporalsql from public;
            revoke all on all sequences in schema app from public;
            grant usage on schema app to {App};
            """);
        TemporalDataSource db = await CachedAsync(Owner);
        await WriteAsync(App);
        await AssertRightAsync(db);
        await AssertReadyAsync();

        await Owner.RunAsync("revoke usage on schema temporalsql_writes from public");
        Assert.Contains("temporalsql_writes", (await StatusAsync()).Problem);
    }

    [Theory]
    [InlineData("")]
    [InlineData("revoke all on schema app from public, {0}")]
    [InlineData("revoke all on all tables in schema app from public, {0}")]
    [InlineData("revoke all on all functions in schema app from public, {0}")]
    [InlineData("revoke all on schema app from public, {0}; revoke all on all sequences in schema app from {0}")]
    public async Task Writes_OutliveAChangeOfOwnerUntilRepairHandsAllOver(string loss)
    {
        Role heir = await NewRoleAsync();
        await Owner.RunAsync(Index);
        TemporalDataSource db = await CachedAsync(Admin);
        await Admin.RunAsync($"""
            alter table app.t owner to {heir};
            alter schema app owner to {heir};
            grant usage on schema app to {App};
            {loss.Replace("{0}", Owner.Name, StringComparison.Ordinal)}
            """);

        await WriteAsync(App);
        await AssertRightAsync(db);
        (string state, string? problem) = await StatusAsync();
        Assert.Equal("impaired", state);
        Assert.Contains("temporalsql.repair", problem);

        // Giving the rights back does not bring back the writes that were missed.
        await Admin.RunAsync($"""
            grant all on schema app to {Owner};
            grant all on all tables in schema app to {Owner};
            grant all on all sequences in schema app to {Owner};
            """);
        await AssertRightAsync(db);

        Assert.Contains("REASSIGN OWNED", (await heir.FailsAsync("select temporalsql.repair('t_time')")).Hint);
        await Admin.RunAsync("select temporalsql.repair('t_time')");
        Assert.Equal(loss == "", await BelievedAsync());
        await heir.RunAsync("select temporalsql.rebuild('t_time')");
        await WriteAsync(App);
        await AssertRightAsync(await CachedAsync(heir));
        await AssertReadyAsync();
    }

    [Theory]
    [InlineData("create index on app.t ((id + app.tell()))")]
    [InlineData("""
        create or replace function app.t_time_overlapping("from" bigint, "to" bigint) returns setof app.t
        language sql as 'select * from app.t where app.tell() = 0 and (s < $2 and e > $1) is not false';
        create or replace function app.t_time_ready(generation integer) returns bigint
        language sql as 'select app.tell()::bigint';
        """)]
    public async Task StatusAndVerify_RunTheOwnersCodeOnlyAsTheOwner(string plant)
    {
        await Owner.RunAsync($"""
            {Index}
            create function app.tell() returns int language plpgsql immutable as $$ begin
                raise notice 'ran as %', current_user;
                perform set_config('application_name', 'tampered', false);
                return 0;
            end $$;
            {plant}
            """);

        foreach (Role caller in new[] { Admin, App })
        {
            HashSet<string> notices = [];
            caller.Sql.Notice += (_, notice) => notices.Add(notice.Notice.MessageText);
            Assert.Equal(0, await caller.OneAsync<long>("select logged_changes from temporalsql.status()"));
            Assert.True(
                await caller.OneAsync<bool>("select ok from temporalsql.verify('t_time') where part = 'answers'"));
            Assert.Equal([$"ran as {Owner}"], notices);
            Assert.NotEqual("tampered", await caller.OneAsync<string>("show application_name"));
        }

        // With no way to act as the owner, only the catalogs are read.
        await Owner.RunAsync("alter function app.t_time_inspect security invoker");
        await Admin.RunAsync("set default_transaction_read_only = on");
        foreach (Role caller in new[] { Admin, App })
        {
            List<string> notices = [];
            caller.Sql.Notice += (_, notice) => notices.Add(notice.Notice.MessageText);
            Assert.Null(await caller.OneAsync<long?>("select logged_changes from temporalsql.status()"));
            Assert.StartsWith("not checked", await caller.OneAsync<string>(
                "select detail from temporalsql.verify('t_time') where part = 'answers' and not ok"));
            Assert.Empty(notices);
        }
    }

    [Fact]
    public async Task Queries_OutliveSequencesOnWhichNoOneHasARight()
    {
        await Owner.RunAsync($"{Index} revoke all on all sequences in schema app from public, {Owner}");
        await WriteAsync(App);
        await AssertRightAsync();
        Assert.Equal("impaired", (await StatusAsync()).State);
    }

    [Fact]
    public async Task Status_OutlivesAnOwnersFunctionThatFails()
    {
        await Owner.RunAsync($"""
            {Index}
            create or replace function app.t_time_inspect(thorough boolean) returns jsonb
            language plpgsql security definer as 'begin raise ''faulty''; end';
            """);
        Assert.Equal("ready", await App.OneAsync<string>("select state from temporalsql.status()"));
    }

    [Fact]
    public async Task Inspect_TellsARoleThatMayNotReadTheTableNothing()
    {
        await Owner.RunAsync(Index);
        Role stranger = await NewRoleAsync();
        Assert.Null(await stranger.OneAsync<string?>("select app.t_time_inspect(false)::text"));
        Assert.Equal(
            PostgresErrorCodes.InsufficientPrivilege,
            (await stranger.FailsAsync("select * from temporalsql.verify('t_time')")).SqlState);
    }
}
