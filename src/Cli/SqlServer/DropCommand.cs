namespace TemporalSql.Cli.SqlServer;

internal sealed class DropCommand()
    : AlterCommand("drop", "Remove an index. The table keeps its rows, and its Change Tracking.")
{
    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        string index = await CallAsync(run, "Dropping", "exec temporalsql.drop_index @name");
        return run.Output.Result(new { Dropped = index }, $"Dropped the temporal index {index}.");
    }
}
