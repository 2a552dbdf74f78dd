using TemporalSql.Cli.Server;
using TemporalSql.Postgres;

namespace TemporalSql.Cli.Commands;

internal sealed class UninstallCommand()
    : LockingCommand("uninstall", "Remove every temporal index and the SQL routines. Tables keep their rows.")
{
    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Database database = await run.ConnectAsync();
        Installation installation = await Installation.ReadAsync(database);
        if (installation.Format is null)
        {
            return run.Output.Result(
                new { WasInstalled = false, Dropped = Array.Empty<string>() },
                $"TemporalSql is not installed in {database.Place}.");
        }

        if (installation.Format > Scripts.Format)
        {
            installation.RequireUsable();
        }

        // These columns exist in every format.
        const string NamesSql = "select format('%I.%I', schema_name, name) from temporalsql.indexes order by 1";
        string[] dropped = [.. await database.ListAsync(NamesSql, row => row.GetString(0))];
        await ManageAsync(run, "Uninstalling", (manager, token) => manager.UninstallAsync(token));
        string indexes = dropped.Length == 0 ? "" : $", with {Words.Some(dropped)}";
        return run.Output.Result(
            new { WasInstalled = true, Dropped = dropped },
            $"Removed TemporalSql from {database.Place}{indexes}.");
    }
}
