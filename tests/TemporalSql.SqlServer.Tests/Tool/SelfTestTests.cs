using TemporalSql.Cli.SelfTest;
using TemporalSql.Tests.Cli;

namespace TemporalSql.SqlServer.Tests.Tool;

public sealed class SelfTestTests : FakeServerTest
{
    private static readonly string[] SelfTest = ["selftest", "--rows", "10000"];

    [Fact]
    public async Task SelfTest_ReportsScansWrongAnswersAndErrors_WithoutNames()
    {
        When("select object_id(", Reply.Rows("id", [[null]]));
        When(SqlServer.Scripts.Install, []);
        When("_related(", Reply.Rows("id", [2L], [3L]));
        When("set statistics xml on", Plan("Clustered Index Scan", 10_000));
        When("@layout = 'ritree'", Reply.Error(1105, "No space in database 'shop'\nfor ann."));

        ToolRun run = (await RunAsync(SelfTest)).Ends(
            1,
            "Server: SQL Server 16.0",
            "installed for this test",
            "instant: Clustered Index Scan of [stays] read 10,000 rows; window: Clustered",
            "gave 2 rows for 2, with [3] and without [1]",
            "No space in database '<database>' for <user>. (error 1105)",
            "12 checks, 3 failed.");

        Assert.DoesNotMatch(@"shop|\bann\b|127\.0\.0\.1", run.Output);
        Assert.Matches("^(begin[.]+rollback){2}$", Shape());
        Assert.All(
            Server.Requests.Where(request => request.Values.Count > 0),
            request => Assert.Equal("@from datetime2(7),@to datetime2(7)", request.Declarations));
    }

    [Fact]
    public async Task SelfTest_Interrupted_CancelsItsStatementAndCommitsNothing()
    {
        using CancellationTokenSource interrupt = new();
        When("exec temporalsql.create_index", () =>
        {
            interrupt.CancelAfter(50);
            return null;
        });

        (await RunAsync(SelfTest, interrupt.Token)).Ends(130, "Interrupted.");

        Assert.Matches("^begin[.]+$", Shape());
    }

    [Theory]
    [InlineData(100)]
    [InlineData(234)]
    public void Numbers_CountFromOne(int count) => Assert.Equal(
        Enumerable.Range(1, count).Select(i => $"{i}"),
        new Evaluator().Select($"select i from {new SqlServerStage(null!).Numbers(count)} order by i").Rows
            .Select(row => $"{row[0]}"));

    /// <summary>What was sent after the first question, with a dot for each ordinary statement.</summary>
    private string Shape() => string.Concat(Server.Requests.Skip(1).Select(request => request.Text switch
    {
        "begin transaction" => "begin",
        "if @@trancount > 0 rollback" => "rollback",
        "commit" => "commit",
        _ => ".",
    }));
}
