using TemporalSql.Cli.Server;
using TemporalSql.Postgres;

namespace TemporalSql.Cli.Commands;

internal sealed class InstallCommand()
    : LockingCommand("install", "Install or upgrade the SQL routines. Needs CREATE on the database; safe to repeat.")
{
    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Database database = await run.ConnectAsync();
        Installation before = await Installation.ReadAsync(database);
        await ManageAsync(run, "Installing", (manager, token) => manager.InstallAsync(token));
        return run.Output.Result(
            new
            {
                database.Connection.Database,
                Scripts.Format,
                WasInstalled = before.Format is not null,
                Extension = before.IsExtension,
            },
            before.IsExtension
                ? $"TemporalSql is installed in {database.Place} as an extension, and was left as it is."
                : $"{(before.Format is null ? "Installed" : "Refreshed")} TemporalSql in {database.Place}.");
    }
}
