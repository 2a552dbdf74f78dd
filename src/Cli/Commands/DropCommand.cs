using System.CommandLine;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Commands;

internal sealed class DropCommand : LockingCommand
{
    private readonly Argument<string> _index;

    public DropCommand()
        : base("drop", "Remove an index, or what an interrupted build left. The table keeps its rows.")
    {
        _index = IndexName();
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        KnownIndex index = await KnownIndex.FindAsync(await run.ConnectInstalledAsync(), run.Get(_index)!);
        await ManageAsync(
            run, $"Dropping {index.Spelling}", (manager, token) => manager.DropAsync(index.Spelling, token));
        return run.Output.Result(new { Dropped = index.Spelling }, $"Dropped the temporal index {index.Spelling}.");
    }
}
