using System.CommandLine;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Commands;

internal sealed class RebuildCommand : BuildCommand
{
    private readonly Argument<string> _index;

    public RebuildCommand()
        : base(
            "rebuild",
            "Sample the table again and build an index anew, or finish an interrupted build, without blocking writers.")
    {
        _index = IndexName();
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Database database = await run.ConnectInstalledAsync();
        KnownIndex index = await KnownIndex.FindAsync(database, run.Get(_index)!);
        await ManageAsync(
            run,
            $"Sampling {index.Table}",
            (manager, token) => manager.BeginRebuildAsync(index.Spelling, Layout(run), token));
        await BuildAsync(run, database, index);
        return await ReportAsync(run, database, index);
    }
}
