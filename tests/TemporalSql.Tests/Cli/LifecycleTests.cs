using System.Text;
using System.Text.Json.Nodes;
using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.Cli;

public sealed class LifecycleTests(Server server) : ToolTest(server)
{
    private static readonly string[] Index = ["index", "bookings", "starts_at", "ends_at"];

    [Fact]
    public async Task Repair_IsNamedByStatusAndMendsANewOwner()
    {
        await InstallAsync(Bookings);
        (await RunAsync([.. Index, "--track"])).Ends(0);
        (string heir, _) = await Server.Postgres.CreateRoleAsync();
        NpgsqlConnectionStringBuilder to = new(Database);
        await using NpgsqlConnection admin = new(
            new NpgsqlConnectionStringBuilder(Server.Postgres.ConnectionString) { Database = to.Database }.ToString());
        await admin.ExecuteAsync($"""
            grant {heir} to {to.Username}; grant all on schema public to {heir}; alter table bookings owner to {heir}
            """);

        (await RunAsync("status")).Ends(1, "temporalsql repair public.bookings_time");
        (await RunAsync("repair", "bookings")).Ends(0, "Repaired");
        (await RunAsync("status")).Ends(0, "ready");
    }

    [Fact]
    public async Task Tool_BuildsWatchesAndRemovesWithoutATrace()
    {
        await Sql.ExecuteAsync(Bookings);
        IEnumerable<string> before = await Sql.QueryAsync<string>(Everything);
        (await RunAsync("install")).Ends(0, "Installed");
        (await RunAsync("install")).Ends(0, "Refreshed");
        (await RunAsync("status")).Ends(0, "no temporal indexes");

        Assert.Equal(
            "ritree",
            (string?)(await JsonAsync(
                [
                    .. Index, "--layout", "ritree", "--partition-by", "Room_Id,kind", "--count-summary", "--track",
                ]))["layout"]);
        (await RunAsync(Index)).Ends(2, "already exists", "--name");
        (await RunAsync("rebuild", "bookings_time", "--layout", "tide")).Ends(0, "Layout tide");
        await Sql.ExecuteAsync("delete from bookings where id = 1");
        JsonNode status = Assert.Single((await JsonAsync("status", "bookings")).AsArray())!;
        Assert.True((long)status["indexBytes"]! > 0 && (long)status["loggedChanges"]! > 0, status.ToString());
        (await RunAsync("verify")).Ends(0, "0 failed");

        await Sql.ExecuteAsync("alter table bookings disable trigger user");
        (await RunAsync("status")).Ends(1, "impaired", "temporalsql rebuild public.bookings_time");
        (await RunAsync("verify", "bookings")).Ends(1, "FAILED");

        (await RunAsync("drop", "bookings")).Ends(0, "Dropped");
        (await RunAsync(Index)).Ends(0);
        (await RunAsync("uninstall")).Ends(0, "public.bookings_time");
        (await RunAsync("uninstall")).Ends(0, "not installed");
        Assert.Equal(before, await Sql.QueryAsync<string>(Everything));
    }

    [Fact]
    public async Task Track_KeepsItsRetentionAndSaysWhyItCannot()
    {
        await InstallAsync(Bookings + "alter table bookings drop constraint bookings_pkey");
        (await RunAsync([.. Index, "--track"])).Ends(4, "Built public.bookings_time, but", "primary key");
        await Sql.ExecuteAsync("alter table bookings add primary key (id)");
        (await RunAsync("track", "bookings", "--retention", "1 hour")).Ends(0);
        (await RunAsync("track", "bookings")).Ends(0);
        Assert.Equal(
            "01:00:00", await Sql.QuerySingleAsync<string?>("select retention::text from temporalsql.indexes"));
        (await RunAsync("track", "bookings", "--off")).Ends(0, "no longer");
        Assert.Null(await Sql.QuerySingleAsync<string?>("select retention::text from temporalsql.indexes"));
        (await RunAsync("shard", "bookings", "bookings")).Ends(2, "not a foreign partition");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Index_LetsWritersInAndSurvivesAnInterrupt(bool resume)
    {
        await InstallAsync(Bookings);
        IEnumerable<string> before = await Sql.QueryAsync<string>(Everything);
        await using NpgsqlConnection slow = new(Database);
        await slow.OpenAsync();
        await slow.ExecuteAsync("begin; update bookings set price = 0 where id = 1");

        using CancellationTokenSource interrupt = new(TimeSpan.FromMinutes(1));
        using Listener progress = new("waiting for writers");
        Task<ToolRun> building = ToolRun.OfAsync(Database, Index, progress, interrupt.Token);
        await Task.WhenAny(progress.Heard, building);
        Assert.True(progress.Heard.IsCompleted);
        Assert.Equal(1, await Sql.ExecuteAsync("update bookings set price = 0 where id = 2"));
        await interrupt.CancelAsync();
        (await building).Ends(130);

        (await RunAsync("query", "bookings", "--at", "now")).Ends(4, "has not finished");
        (await RunAsync("drop", "bookings", "--wait", "0")).Ends(4, "--wait");
        await slow.ExecuteAsync("commit");
        if (resume)
        {
            (await RunAsync(Index)).Ends(0, "Built");
            (await RunAsync("verify")).Ends(0, "0 failed");
        }

        (await RunAsync("drop", "bookings")).Ends(0);
        Assert.Equal(before, await Sql.QueryAsync<string>(Everything));
    }

    [Fact]
    public async Task Tool_LeavesAPoolersSessionsAsItFoundThem()
    {
        await InstallAsync(Bookings + "alter role current_user set statement_timeout = '5min'");
        await using PgBouncer pooler = await Pooler.StartAsync(Database + ";Search Path=public");
        foreach (string[] command in
            (string[][])[["advise"], Index, ["bench", "bookings", "--runs", "3"], ["drop", "bookings"], SelfTest])
        {
            (await ToolRun.OfAsync(pooler.ConnectionString, command)).Ends(0);
        }

        await using NpgsqlConnection next = new(pooler.ConnectionString);
        for (int turn = 0; turn < 6; turn++)
        {
            Assert.Equal("5min 0 0", await next.QuerySingleAsync<string>(
                """
                select concat_ws(' ', current_setting('statement_timeout'), current_setting('lock_timeout'), count(*))
                from pg_prepared_statements
                """));
        }
    }

    [Fact]
    public async Task Names_AreTakenAsPeopleTypeThem()
    {
        await InstallAsync("""
            create schema a; create schema b;
            create table "Room Stays" ("Start" int, "End" int); create table "x.y'; --" (s int, e int);
            create table a.prices (s int, e int); create table b.prices (s int, e int);
            create table "Twin" (s int, e int); create table "TWIN" (s int, e int);
            """);
        (await RunAsync("index", "room stays", "start", "END")).Ends(0, "public.\"Room Stays_time\"");
        (await RunAsync("index", "public.\"Room Stays\"", "\"Start\"", "End", "--name", "Other")).Ends(0);
        (await RunAsync("index", "x.y'; --", "s", "e")).Ends(0);
        (await RunAsync("query", "x.y'; --", "--at", "1")).Ends(0, "0 rows");
        (await RunAsync("index", "A.Prices", "s", "e")).Ends(0, "a.prices_time");
        (await RunAsync("index", "prices", "s", "e")).Ends(2, "several schemas", "a.prices, b.prices");
        (await RunAsync("index", "twin", "s", "e")).Ends(2, "only in case");
        (await RunAsync("index", "Twin", "s", "ee")).Ends(2, "no column \"ee\"", "nearest: e");
        (await RunAsync("index", "room_stay", "s", "e")).Ends(2, "nearest: public.\"Room Stays\"");
        (await RunAsync("drop", "Room Stays")).Ends(2, "2 temporal indexes");
        (await RunAsync("drop", "b.prices")).Ends(2, "has no temporal index");
        (await RunAsync("drop", "other")).Ends(0, "public.\"Other\"");
    }

    [Fact]
    public async Task Script_InstallsAndRemovesAsOneStatement()
    {
        string install = (await RunAsync("script")).Ends(0).Output;

        // Flyway would take this for a placeholder.
        Assert.DoesNotContain("${", install);
        await Sql.ExecuteAsync(Bookings + install + install);
        (await RunAsync(Index)).Ends(0);
        await Sql.ExecuteAsync((string)(await JsonAsync("script", "--uninstall"))["script"]!);
        (await RunAsync("status")).Ends(4, "not installed");
        (await RunAsync("script", "--output", Path.GetTempPath())).Ends(2, "Check the path");
    }

    [Fact]
    public async Task Tool_RefusesANewerCatalog()
    {
        await InstallAsync(Bookings);
        await Sql.ExecuteAsync("update temporalsql.format set version = 99");
        foreach (string verb in new[] { "status", "install", "uninstall" })
        {
            (await RunAsync(verb)).Ends(4, "format 99");
        }
    }

    private sealed class Listener(string words) : TextWriter
    {
        private readonly TaskCompletionSource _heard = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Heard => _heard.Task;

        public override Encoding Encoding => Encoding.UTF8;

        public override void WriteLine(string? value) =>
            _ = value?.Contains(words, StringComparison.Ordinal) == true && _heard.TrySetResult();
    }
}
