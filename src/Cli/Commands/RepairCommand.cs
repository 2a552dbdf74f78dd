using System.CommandLine;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Commands;

internal sealed class RepairCommand : LockingCommand
{
    private readonly Argument<string> _index;

    public RepairCommand()
        : base("repair", "Hand an index's objects to its table's owner, and renew their grants and triggers.")
    {
        _index = IndexName();
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Database database = await run.ConnectInstalledAsync();
        KnownIndex index = await KnownIndex.FindAsync(database, run.Get(_index)!);
        await ExecuteAsync(run, $"Repairing {index.Spelling}", "select temporalsql.repair($1)", index.Spelling);
        return run.Output.Result(new { Repaired = index.Spelling }, $"Repaired the temporal index {index.Spelling}.");
    }
}
