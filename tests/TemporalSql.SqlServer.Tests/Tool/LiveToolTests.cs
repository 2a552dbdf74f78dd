using Dapper;
using Microsoft.Data.SqlClient;
using TemporalSql.SqlServer.Tests.Live;
using TemporalSql.Tests.Cli;

namespace TemporalSql.SqlServer.Tests.Tool;

public sealed class LiveToolTests(Server server) : LiveTest(server)
{
    private const string Everything =
        "select name from sys.objects where is_ms_shipped = 0 union all select name from sys.schemas order by name";

    [Fact]
    public async Task Tool_TakesAnIndexThroughItsLife()
    {
        await using SqlConnection connection = await BeginAsync();
        connection.Execute(Tracking);
        connection.Execute("create table [room stays] (id int primary key, [a,b] int, s date, e date)");
        connection.Execute("insert [room stays] values (1, 1, '20260101', '20260105')");
        string[] index = ["index", "room stays", "s", "e", "--partition-by", "a,b"];

        (await RunAsync("install")).Ends(0, "Refreshed");
        (await RunAsync([.. index, "--dry-run"])).Ends(0, "create view");
        (await RunAsync([.. index, "--track"])).Ends(0, "Built [dbo].[room stays_time]", "QUOTED_IDENTIFIER");
        (await RunAsync(index)).Ends(2, "already exists", "--name");
        (await RunAsync("status", "[dbo].[room stays]", "--json")).Ends(0, "\"layout\": \"tide\"");
        connection.Execute("alter table [room stays] add note int");
        (await RunAsync("verify")).Ends(1, "refresh");
        (await RunAsync("refresh", "room stays")).Ends(0);
        (await RunAsync("rebuild", "room stays", "--layout", "ritree", "--slot-tables", "false")).Ends(0);
        (await RunAsync("verify", "room stays_time")).Ends(0, "0 failed");
        (await RunAsync("drop", "room stays")).Ends(0, "Dropped");
        connection.Execute((await RunAsync("script", "--uninstall")).Ends(0).Output);
        (await RunAsync("status")).Ends(4, "not installed");
    }

    [Fact]
    public async Task Status_ReportsEntryCount()
    {
        await using SqlConnection connection = await BeginAsync();
        Create(connection, new("date", "tide"), [new(1, 1, 5)]);

        (await RunAsync("status", "bookings", "--json")).Ends(0, "\"entries\": 1");
    }

    [Fact]
    public async Task Drop_DuringUncommittedWrite_TimesOut()
    {
        await using SqlConnection connection = await BeginAsync();
        Create(connection, new("date", "tide"), [new(1, 1, 5)]);
        connection.Execute("begin transaction; delete bookings");

        (await RunAsync("drop", "bookings", "--wait", "0")).Ends(4, "--wait");
    }

    [Fact]
    public async Task Commands_DuringUncommittedBuild_WaitOnlyForThatIndex()
    {
        await using SqlConnection connection = await BeginAsync();
        Create(connection, new("date", "tide"), []);
        connection.Execute("create table t (id int primary key, s date, e date)");
        connection.Execute("begin transaction; exec temporalsql.create_index 't', 's', 'e'");

        (await RunAsync("drop", "t_time", "--wait", "0")).Ends(4, "--wait");
        (await RunAsync("verify")).Ends(0, "bookings_time", "0 failed");
        (await RunAsync("drop", "bookings", "--wait", "0")).Ends(0, "Dropped");
        connection.Execute("rollback");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task SelfTest_PassesAndLeavesNothing(bool installed)
    {
        await using SqlConnection connection = await BeginAsync();
        connection.Execute(installed ? SqlServer.Scripts.Install : SqlServer.Scripts.Uninstall);
        IEnumerable<string> before = connection.Query<string>(Everything);

        (await RunAsync("selftest", "--rows", "50000")).Ends(0, "0 failed");

        Assert.Equal(before, connection.Query<string>(Everything));
    }

    private Task<ToolRun> RunAsync(params string[] arguments) => ToolRun.OfAsync(
        new Dictionary<string, string?>
        {
            ["SQLCMDPASSWORD"] = new SqlConnectionStringBuilder(ConnectionString).Password is [_, ..] given
                ? given
                : $"{Guid.NewGuid()}",
        },
        [.. arguments, "--sql-server", "-c", ConnectionString]);
}
