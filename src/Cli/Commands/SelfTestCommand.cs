using System.CommandLine;
using System.Reflection;
using System.Runtime.InteropServices;
using TemporalSql.Cli.SelfTest;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Commands;

internal sealed class SelfTestCommand : ToolCommand
{
    // Below this a server may rightly prefer a scan.
    private const int FewestRows = 10_000;

    private static readonly string[] Layouts = ["tide", "ritree"];

    private readonly Option<int> _rows;
    private readonly bool _sqlServer;

    public SelfTestCommand(bool sqlServer)
        : base(
            "selftest",
            "Try each layout on made-up rows, and print a report. Keeps nothing. Exits with 1 if a check fails.")
    {
        _sqlServer = sqlServer;
        _rows = Number("--rows", "How many rows to make up.", FewestRows, usual: 200_000);
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        IStage stage = await StageAsync(run);
        Func<string, string> redact = Redaction.For(stage.Connection);
        string server = await stage.DescribeAsync();
        Assembly driver = stage.Connection.GetType().Assembly;
        string client = $"temporalsql {VersionOf(typeof(App).Assembly)}, {driver.GetName().Name} {VersionOf(driver)}, "
            + $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}";

        List<Check> checks = [];
        List<Times> times = [];
        await run.Output.WorkAsync("Testing", async report =>
        {
            foreach (string layout in Layouts)
            {
                Trial trial = new(stage, layout, run.Get(_rows), report);
                await trial.RunAsync();
                checks.AddRange(
                    trial.Checks.Select(check => check.Ok ? check : check with { Detail = redact(check.Detail!) }));
                times.AddRange(trial.Times);
            }
        });

        bool passed = checks.TrueForAll(check => check.Ok);
        var result = new { Server = server, Client = client, Passed = passed, Checks = checks, Times = times };
        return run.Output.Result(result, passed: passed, show: () =>
        {
            run.Output.Line($"Server: {server}\nClient: {client}\n");
            if (times.Count > 0)
            {
                run.Output.Table(["Index", "Question", "Plain B-trees (ms)", "Temporal (ms)"], times.Select(Cells));
                run.Output.Line();
            }

            Check.Show(run.Output, checks, Layouts.Length);
        });
    }

    private static string VersionOf(Assembly assembly) =>
        assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    private static string[] Cells(Times one) => [one.Layout, one.Question, $"{one.PlainMs:N2}", $"{one.TemporalMs:N2}"];

    private async Task<IStage> StageAsync(Invocation run)
    {
        if (_sqlServer)
        {
            return new SqlServerStage(await run.ConnectToSqlServerAsync());
        }

        Database database = await run.ConnectAsync();
        return new PostgresStage(database, prepares: !await database.IsPooledAsync());
    }
}
