using Npgsql;

namespace TemporalSql.Tests.Sql.Guest;

/// <summary>
/// Triggers and caches take from their plans what they found out before. Here a session has made those plans when
/// things change.
/// </summary>
public sealed class KeptPlanTests(Server server) : GuestTest(server)
{
    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        await Admin.RunAsync(
            "create function public.refuse() returns trigger language plpgsql as 'begin raise ''refused''; end'");
    }

    [Fact]
    public async Task Writes_OutliveEachChangeToOurTables()
    {
        const string Impostor = "create table app.t_time_changes (xid xid8 check (false), pruned int, key1 int[])";
        string[] changes =
        [
            Refuse("t_time_changes"),
            Refuse("t_time_counts"),
            $"revoke insert on app.t_time_changes, app.t_time_counts from {Owner}",
            "alter table app.t_time_changes force row level security",
            "alter function app.t_time_image rename to aside",
            "drop table app.t_time_counts cascade",
            $"alter table app.t_time_changes rename to aside; {Impostor}",
            $"drop table app.t_time_changes cascade; {Impostor}",
        ];
        await Owner.RunAsync(Index);
        foreach (string change in changes)
        {
            await WriteAsync(Owner);
            await Owner.RunAsync($"begin; {change}");
            await WriteAsync(Owner);
            await Owner.RunAsync("rollback");
            Assert.Equal("impaired", (await StatusAsync()).State);
            await Owner.RunAsync("select temporalsql.repair('t_time')");
        }
    }

    [Fact]
    public async Task Writes_OutliveATriggerThatCameWhileTheyRan()
    {
        await Owner.RunAsync(Index);
        await WriteAsync(App);
        await Admin.RunAsync("select pg_advisory_lock(1)");
        Task writing = App.RunAsync("insert into app.t select 5000, 100, 200, 1, 1 from pg_advisory_xact_lock(1)");
        await EventuallyAsync(() => Admin.OneAsync<bool>(
            $"select exists (select from pg_locks where pid = {App.Sql.ProcessID} and not granted)"));
        await Admin.RunAsync(Refuse("t_time_changes"));
        await Admin.RunAsync("select pg_advisory_unlock(1)");

        await writing;
        await WriteAsync(App);
        Assert.Contains("trigger refuse", (await StatusAsync()).Problem);
    }

    [Fact]
    public async Task Writes_AreNotLoggedForTheTableThatTookTheirSchemasName()
    {
        await Owner.RunAsync(Index);
        await WriteAsync(App);
        await Owner.RunAsync("""
            alter schema app rename to aside;
            create schema app;
            create table app.t (like aside.t including all);
            """);
        await Admin.RunAsync("""
            set session_replication_role = replica;
            update temporalsql.indexes set schema_name = 'aside';
            reset session_replication_role
            """);
        await Owner.RunAsync(Index);

        await WriteAsync(App, "aside.t");
        Assert.Equal((0, 0), await Owner.OneAsync<(long, long)>(
            "select (select count(*) from app.t_time_changes), (select count(*) from app.t_time_counts)"));
    }

    [Fact]
    public async Task Writes_OutliveTheLossOfAMembershipThatTheTriggersNeeded()
    {
        Role group = await NewRoleAsync();
        await Owner.RunAsync(Index);
        await Admin.RunAsync($"""
            grant {group} to {Owner};
            grant all on app.t_time_changes to {group};
            revoke all on app.t_time_changes from {Owner};
            """);
        await WriteAsync(App);
        Assert.Equal(3, await Admin.OneAsync<long>("select count(*) from app.t_time_changes"));

        await Admin.RunAsync($"revoke {group} from {Owner}");
        await WriteAsync(App);
        Assert.Equal("impaired", (await StatusAsync()).State);
    }

    [Theory]
    [InlineData("read committed", 0)]
    [InlineData("repeatable read", 0)]
    [InlineData("read committed", 30)]
    public async Task Cache_NoticesEachChangeThatIsNotLogged(string isolation, int quietLooks)
    {
        string[] changes =
        [
            "alter type app.shift rename value 'late' to 'night'",
            "alter table app.t disable trigger t_time_delete; delete from app.t where id = 150; "
                + "alter table app.t enable trigger t_time_delete",
            "alter table app.t alter e type int using e - 9",
            "create table app.parent (id int); alter table app.t inherit app.parent; "
                + "delete from app.parent where id < 140; alter table app.t no inherit app.parent",
            "alter table app.t rename to u; create view app.t as table app.u; grant select on app.t to public",
        ];
        await Owner.RunAsync("""
            create type app.shift as enum ('early', 'late');
            alter table app.t add shift app.shift default 'late';
            select temporalsql.track_changes(temporalsql.create_index('app.t', 's', 'e', functions => false));
            """);
        await Admin.RunAsync($"alter role {App} set default_transaction_isolation = '{isolation}'");
        TemporalDataSource db = await CachedAsync(App, "Maximum Pool Size=1;No Reset On Close=true");

        int loads = 1;
        foreach (string change in changes)
        {
            // After a commit elsewhere the cache must look at the catalogs, and finds all as it was.
            await Owner.RunAsync("select pg_current_xact_id()");
            await AssertKeysAsync(db);
            Assert.Equal(loads++, db.GetCacheStatus("app.t_time").Loads);

            // After a quiet spell it asks in another way.
            for (int look = 0; look < quietLooks; look++)
            {
                await db.Index<int>("app.t_time").At(150).CountAsync();
            }

            await Owner.RunAsync(change);
            await AssertKeysAsync(db);
            await EventuallyAsync(() => Task.FromResult(
                db.GetCacheStatus("app.t_time") is { State: CacheState.Ready } status && status.Loads == loads));
        }
    }

    [Fact]
    public async Task Cache_NoticesAParentThatHasNoColumns()
    {
        await Owner.RunAsync("select temporalsql.track_changes(temporalsql.create_index('app.t', 's', 'e'))");
        TemporalDataSource db = await CachedAsync(App, "Maximum Pool Size=1;No Reset On Close=true");
        await Owner.RunAsync("create table app.parent ()");
        await AssertKeysAsync(db);

        await Owner.RunAsync("alter table app.t inherit app.parent; delete from app.parent");
        Assert.Equal(0, await db.Index<int>("app.t_time").At(150).CountAsync());
    }

    [Fact]
    public async Task Cache_NoticesTheLossOfAMembership()
    {
        (Role group, Role reader) = (await NewRoleAsync(), await NewRoleAsync());
        await Owner.RunAsync($"{Index} grant select on app.t to {group}");
        await Admin.RunAsync($"grant {group} to {reader}");
        TemporalDataSource db = await CachedAsync(reader, "Maximum Pool Size=1;No Reset On Close=true");
        await Owner.RunAsync("select pg_current_xact_id()");
        await AssertKeysAsync(db);

        await Admin.RunAsync($"revoke {group} from {reader}");
        await Assert.ThrowsAsync<PostgresException>(() => AssertKeysAsync(db));
    }

    private static string Refuse(string table) =>
        $"create trigger refuse before insert on app.{table} execute function public.refuse()";
}
