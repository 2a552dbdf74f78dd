using System.Diagnostics;
using Microsoft.Data.SqlClient;
using TemporalSql.Cli.SqlServer;
using TemporalSql.Tests.Cli;

namespace TemporalSql.SqlServer.Tests.Tool;

/// <summary>What the tool sends through SqlClient, and what it makes of answers that are made up.</summary>
public sealed class CommandTests : FakeServerTest
{
    private static readonly string[] Index = ["index", "bookings", "s", "e"];

    [Fact]
    public async Task Commands_SendStatementsThatBind()
    {
        (await RunAsync("install")).Ends(0, "Refreshed TemporalSql in database \"shop\"");
        (await RunAsync([.. Index, "--partition-by", "room", "--track"])).Ends(0, "Built dbo.bookings_time");
        (await RunAsync("refresh", "bookings")).Ends(0, "Refreshed the functions of dbo.bookings_time.");
        (await RunAsync("rebuild", "bookings", "--layout", "ritree")).Ends(0, "Rebuilt dbo.bookings_time.");
        (await RunAsync("status")).Ends(0, "| dbo.bookings_time | dbo.bookings | tide   | 5,000   | 400 kB | yes");
        (await RunAsync("verify", "bookings")).Ends(0, "1 index, 1 check, 0 failed.");
        (await RunAsync("drop", "bookings")).Ends(0, "Dropped the temporal index dbo.bookings_time.");
        (await RunAsync("selftest", "--rows", "10000")).Ends(0, "18 checks, 0 failed.");

        Assert.Contains(Server.Requests, request => request.Text == SqlServer.Scripts.Install);
        Sent.Bind(Server.Requests);
    }

    [Fact]
    public async Task Index_BindsEveryNameAsItWasTyped()
    {
        When("exec temporalsql.create_index", Sent.Back("create_index", "name schema_name", ["a]'b", "x.y"]));

        ToolRun run = await RunAsync(
            "index", "it's; --", "From", "To", "--name", "a]'b", "--layout", "ritree", "--bounds", "[]",
            "--partition-by", "site, room", "--value-column", "v", "--weight-column", "w", "--force", "--track");

        run.Ends(0, "Built [x.y].[a]]'b]");
        Assert.Equal(
            [
                "it's; --", "From", "To", "a]'b", "ritree", "[]", "[\"site\",\"room\"]", "v", null, "w", false, true,
                false,
            ],
            Server.Requests.Single(request => request.Has("create_index")).Values.Values);
        Assert.Equal("[x.y].[a]]'b]", Server.Requests.Single(request => request.Has("track_changes")).Values["@name"]);
        Assert.DoesNotContain(Server.Requests, request => request.Has("it's") || request.Has("'b"));
    }

    [Theory]
    [InlineData("index t s e", false)]
    [InlineData("index t s e --slot-tables", true)]
    [InlineData("rebuild t", null)]
    [InlineData("rebuild t --slot-tables", true)]
    [InlineData("rebuild t --slot-tables false", false)]
    public async Task SlotTablesOption_IsBoundAsParameter(string line, bool? expected)
    {
        (await RunAsync(line.Split(' '))).Ends(0);

        Assert.Equal(expected, Server.Requests.Single(request => request.Has("@slot_tables")).Values["@slot_tables"]);
    }

    [Fact]
    public async Task Index_OnADryRun_PrintsTheDdlApartFromTheNotice()
    {
        byte[] ddl = Sent.Back("create_index", "sql", ["create view v"], ["create index i"]);
        When("exec temporalsql.create_index", [.. Reply.Notice("Writers need"), .. ddl]);

        ToolRun run = (await RunAsync([.. Index, "--dry-run", "--track"])).Ends(0);

        Assert.Equal("create view v\ngo\ncreate index i\ngo\n", run.Output.ReplaceLineEndings("\n"));
        Assert.Equal("Writers need", run.Error.Trim());
        Assert.DoesNotContain(Server.Requests, request => request.Has("track_changes"));
    }

    [Theory]
    [InlineData(50600, "It exists. Pass another @name.", 2, "Pass another --name.")]
    [InlineData(50601, "Or pass @force = 1 if they only read.", 4, "pass --force if")]
    [InlineData(262, "CREATE VIEW permission denied.", 4, "db_owner")]
    [InlineData(8144, "It has too many arguments specified.", 4, "temporalsql install --sql-server")]
    [InlineData(3930, "It cannot be committed.", 4, "(error 3930)")]
    [InlineData(1222, "Lock request time out period exceeded.", 4, "raise --wait")]
    public async Task Index_OnAnErrorEvenAfterItsRow_Fails(int number, string message, int code, string saying)
    {
        When(
            "exec temporalsql.create_index",
            [.. Reply.Rows("name schema_name", ["bookings_time", "dbo"]), .. Reply.Error(number, message)]);

        (await RunAsync([.. Index, "--wait", "0"])).Ends(code, saying);
    }

    [Fact]
    public async Task Index_WhenTrackingIsRefused_SaysThatItWasBuilt()
    {
        When("exec temporalsql.track_changes", Reply.Error(50601, "Turn it on for the database."));

        (await RunAsync([.. Index, "--track"])).Ends(4, "Built dbo.bookings_time, but", "Turn it on", "track_changes");
    }

    [Fact]
    public async Task Drop_WhileLockedOut_AsksAgain()
    {
        int attempts = 0;
        When("exec temporalsql.drop_index", () => ++attempts == 1 ? Reply.Error(1222, "Time out.") : []);

        (await RunAsync("drop", "bookings")).Ends(0);

        Assert.Equal(2, attempts);
    }

    [Fact]
    public async Task Commands_NameWhatIsWrong()
    {
        When("exec temporalsql.status", Status(entries: null));
        When("N'VIEW DEFINITION'", Reply.Rows("sees", [0]));
        (await RunAsync("status")).Ends(0, "| unknown");
        When("N'VIEW DEFINITION'", Reply.Rows("sees", [1]));
        (await RunAsync("status", "--json")).Ends(1, "\"problem\": \"its indexed view is missing");
        When("exec temporalsql.verify", Sent.Back("verify", "part ok detail", ["entries", false, "3 differ."]));
        (await RunAsync("verify")).Ends(1, "FAILED", "3 differ.");
        When("with ties", Reply.Rows("schema_name name", ["a", "t_time"], ["b c", "t_time"]));
        (await RunAsync("drop", "t")).Ends(2, "ambiguous", "a.t_time, '[b c].[t_time]'");
        When("with ties", []);
        (await RunAsync("drop", "t")).Ends(2, "no temporal index \"t\"");
        When("select object_id(", Reply.Rows("id", [[null]]));
        (await RunAsync(Index)).Ends(4, "not installed", "temporalsql install --sql-server");
        When(SqlServer.Scripts.Install, Reply.Notice("Index t keeps its old functions."));
        (await RunAsync("install")).Ends(0, "Installed", "keeps its old functions");
    }

    [Fact]
    public async Task Script_IsOneBatchAndNeedsNoServer()
    {
        string install = (await RunAsync("script")).Ends(0).Output;
        string uninstall = (await RunAsync("script", "--uninstall")).Ends(0, "drop schema temporalsql").Output;

        Assert.Contains(SqlServer.Scripts.Install, install);
        Assert.All([install, uninstall], script => Assert.Equal(2, TSql.Statements(script).Length));

        // sqlcmd would take this for a variable, and Flyway the other.
        Assert.DoesNotMatch(@"\$[({]", install + uninstall);
        Assert.Empty(Server.Requests);
    }

    [Theory]
    [InlineData("advise bookings", "advise is only for PostgreSQL")]
    [InlineData("query bookings --at now", "query is only for PostgreSQL")]
    [InlineData("uninstall", "script --sql-server --uninstall")]
    [InlineData("index t s e --count-summary", "temporalsql index --sql-server --help")]
    [InlineData("index t during", "temporalsql index --sql-server --help")]
    [InlineData("script --extension x", "does not go with --sql-server")]
    [InlineData("status -d Server=db;Password=hunter2", "--dbname does not go with --sql-server")]
    [InlineData("status -P hunter2", "SQLCMDPASSWORD")]
    [InlineData("status -Phunter2", "SQLCMDPASSWORD")]
    [InlineData("status -c ;", "is empty")]
    [InlineData("status -c Database=d", "No server is named")]
    [InlineData("status -c Sever=db;Password=hunter2", "\"sever\"")]
    [InlineData("status -c Server=db,Password=hunter2", "\"server\"")]
    [InlineData("status -c Password=a;hunter2=b", "cannot be read")]
    [InlineData("status -c Password=a;hunter2", "cannot be read")]
    [InlineData("status -c sqlserver://sa:hunter2@db?database=d", "cannot be read")]
    [InlineData("status -c Server=db;Authentication=ActiveDirectoryDefault", "cannot sign in by")]
    public async Task Tool_RefusesBeforeConnecting_AndShowsNoPassword(string line, string saying)
    {
        (await RunAsync(line.Split(' '))).Ends(2, saying);
        Assert.Empty(Server.Requests);
    }

    [Fact]
    public void Settings_ComeFromTheStringOverTheVariables()
    {
        SqlConnectionStringBuilder read = Settings.Read("Database=d;pwd='a;b'", name => name.ToLowerInvariant());

        Assert.Equal(
            ("sqlcmdserver", "d", "sqlcmduser", "a;b"),
            (read.DataSource, read.InitialCatalog, read.UserID, read.Password));
    }

    /// <summary>That starts with invariant globalization, in which SqlClient does not connect.</summary>
    [Fact]
    public async Task Tool_InItsOwnProcess_Connects()
    {
        string[] arguments =
            [typeof(Cli.App).Assembly.Location, "verify", "--sql-server", "-c", Server.ConnectionString];
        ProcessStartInfo start = new("dotnet", arguments) { RedirectStandardOutput = true };
        using Process tool = Process.Start(start)!;

        Assert.Contains("1 check, 0 failed", await tool.StandardOutput.ReadToEndAsync());
    }
}
