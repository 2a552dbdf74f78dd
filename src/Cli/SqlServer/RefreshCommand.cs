namespace TemporalSql.Cli.SqlServer;

internal sealed class RefreshCommand()
    : AlterCommand("refresh", "Write an index's functions again for the table's present columns. Reads no rows.")
{
    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        string index = await CallAsync(run, "Refreshing", "exec temporalsql.refresh @name");
        return run.Output.Result(new { Index = index }, $"Refreshed the functions of {index}.");
    }
}
