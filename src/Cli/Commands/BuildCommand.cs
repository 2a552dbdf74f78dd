using System.CommandLine;
using System.Diagnostics;
using Npgsql;
using TemporalSql.Cli.Server;
using TemporalSql.Provider.Management;

namespace TemporalSql.Cli.Commands;

/// <summary>A verb that plans a build and then carries it out while writers go on.</summary>
internal abstract class BuildCommand : LockingCommand
{
    private readonly Option<string> _layout;
    private readonly Stopwatch _elapsed = Stopwatch.StartNew();

    protected BuildCommand(string name, string description)
        : base(name, description) => _layout = Choice(
            "--layout", "The B-trees' layout. Default: auto, which chooses from a sample.", "auto", "tide", "ritree");

    protected string Layout(Invocation run) => run.Get(_layout) ?? "auto";

    protected static async Task BuildAsync(Invocation run, Database database, KnownIndex index)
    {
        try
        {
            IndexManager manager = database.CreateManager(LockRetryPolicy.ForDdl);
            await run.Output.WorkAsync(
                $"Building {index.Spelling}",
                report => manager.CompleteBuildAsync(index.Spelling, database.Source, report, database.Cancellation));
        }
        catch (Exception error)
        {
            ToolException cause = ToolException.From(error);
            string name = Words.Shell(index.Spelling);
            string serverHint = error is PostgresException && cause.Remedy is { } hint ? hint + " " : "";
            throw new ToolException(
                $"The build of {index.Spelling} stopped. {cause.Message}",
                $"{serverHint}Run the same command to resume it, or remove the index with: temporalsql drop {name}",
                cause.Code);
        }
    }

    protected async Task<ExitCode> ReportAsync(Invocation run, Database database, KnownIndex index)
    {
        BuiltIndex built = await BuiltIndex.ReadAsync(database, index);
        long bytes = await database.OneAsync<long>(
            "select (coalesce(index_bytes, 0) + coalesce(side_bytes, 0))::bigint from temporalsql.status($1)",
            index.Spelling);
        double seconds = Math.Round(_elapsed.Elapsed.TotalSeconds, 1);
        var result = new
        {
            Index = index.Spelling,
            index.Table,
            built.Layout,
            built.LayoutReason,
            Bytes = bytes,
            Seconds = seconds,
        };
        string nextStep = built.End is null
            ? $"To query it, run: temporalsql query {Words.Shell(index.Spelling)} --at <time>"
            : $"To time it, run: temporalsql bench {Words.Shell(index.Spelling)}";
        return run.Output.Result(result, $"""
            Built {index.Spelling} on {index.Table} in {seconds:0.0} s; it takes {Words.Bytes(bytes)}.
            Layout {built.Layout}: {built.LayoutReason}
            {nextStep}
            """);
    }
}
