using TemporalSql.Cli.Commands;
using TemporalSql.SqlServer;

namespace TemporalSql.Cli.SqlServer;

internal sealed class InstallCommand()
    : ToolCommand("install", "Install or upgrade the T-SQL routines. Needs db_owner; safe to repeat.")
{
    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Session session = await run.ConnectToSqlServerAsync();
        session.ShowNotices(run.Output);
        bool wasInstalled = await session.IsInstalledAsync();
        await session.ExecuteAsync(Scripts.Install);
        return run.Output.Result(
            new { session.Connection.Database, WasInstalled = wasInstalled },
            $"{(wasInstalled ? "Refreshed" : "Installed")} TemporalSql in {session.Place}.");
    }
}
