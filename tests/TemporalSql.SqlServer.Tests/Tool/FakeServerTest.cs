using TemporalSql.Tests.Cli;

namespace TemporalSql.SqlServer.Tests.Tool;

/// <summary>Runs the tool against a server with one index, where all goes well unless a test says so.</summary>
public abstract class FakeServerTest : IAsyncLifetime
{
    protected const string Password = "hunter2";

    private readonly List<(string Words, Func<byte[]?> Reply)> _answers = [];

    protected FakeServerTest()
    {
        Server.Answer = request =>
            _answers.FindLast(answer => request.Has(answer.Words)).Reply is { } reply ? reply() : [];
        When("select id from", Reply.Rows("id", [1L], [2L]));
        When("select count(*)", Reply.Rows("n", [10_000]));
        When("_count(", Reply.Rows("n", [10_000L]));
        When("set statistics xml on", Plan("Clustered Index Seek", 40));
        When("serverproperty('Edition')", Reply.Rows("version", ["SQL Server 16.0"]));
        When("select object_id(N'temporalsql.indexes')", Reply.Rows("id", [7]));
        When("name from temporalsql.indexes", Reply.Rows("schema_name name", ["dbo", "bookings_time"]));
        When("with ties", Reply.Rows("schema_name name", ["dbo", "bookings_time"]));
        When("exec temporalsql.create_index", Sent.Back("create_index", "name schema_name", ["bookings_time", "dbo"]));
        When("exec temporalsql.verify", Sent.Back("verify", "part ok detail", ["entries", true, "It is in order."]));
        When("exec temporalsql.status", Status(entries: 5000L));
        When(SqlServer.Scripts.Install, []);
    }

    protected FakeServer Server { get; } = new();

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        Assert.All(Server.Requests.DistinctBy(request => request.Text), Sent.IsValid);
    }

    protected static byte[] Status(long? entries) => Sent.Back(
        "status",
        "schema_name name table_name layout entries bytes cache_obstacle",
        ["dbo", "bookings_time", "bookings", "tide", entries, 409_600L, null]);

    /// <summary>A row and then a plan, in which a seek of the entries leads to a read of the table.</summary>
    protected static byte[] Plan(string read, int rows)
    {
        static string Step(string kind, string table, int rows) => $"""
            <RelOp PhysicalOp="{kind}">
              <RunTimeInformation>
                <RunTimeCountersPerThread Thread="0" ActualRows="40" ActualRowsRead="{rows}"/>
              </RunTimeInformation>
              <IndexScan><Object Database="[{FakeServer.Database}]" Table="[{table}]"/></IndexScan>
            </RelOp>
            """;
        string plan = $"""
            <ShowPlanXML xmlns="http://schemas.microsoft.com/sqlserver/2004/07/showplan">
              <RelOp PhysicalOp="Nested Loops"><NestedLoops>
                {Step("Index Seek", "stays_time_rows", 50)}{Step(read, "stays", rows)}
              </NestedLoops></RelOp>
            </ShowPlanXML>
            """;
        return [.. Reply.Rows("sum", [5]), .. Reply.Rows("plan", [plan])];
    }

    /// <summary>Answers the statements that hold some words. A later call overrides an earlier.</summary>
    protected void When(string words, byte[] reply) => When(words, () => reply);

    protected void When(string words, Func<byte[]?> reply) => _answers.Add((words, reply));

    protected Task<ToolRun> RunAsync(params string[] arguments) => RunAsync(arguments, default);

    protected Task<ToolRun> RunAsync(string[] arguments, CancellationToken cancellation) => ToolRun.OfAsync(
        new Dictionary<string, string?> { ["SQLCMDPASSWORD"] = Password },
        [.. arguments, "--sql-server", .. arguments.Contains("-c") ? [] : new[] { "-c", Server.ConnectionString }],
        cancellation: cancellation);
}
