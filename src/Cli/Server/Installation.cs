using TemporalSql.Postgres.Catalog;
using TemporalSql.Postgres.Management;
using Scripts = TemporalSql.Postgres.Scripts;

namespace TemporalSql.Cli.Server;

/// <summary>Whether and how TemporalSql is installed in a database.</summary>
internal sealed record Installation(string Place, int? Format, bool IsExtension)
{
    public bool IsUsable => Format == Scripts.Format;

    public static async Task<Installation> ReadAsync(Database database)
    {
        int? format = await PostgresManagement.IsInstalledAsync(database.Connection, database.Cancellation)
            ? await FormatVersion.ReadUncheckedAsync(database.Connection, database.Cancellation)
            : null;
        bool isExtension =
            await database.OneAsync<bool>("select exists (select from pg_extension where extname = 'temporalsql')");
        return new Installation(database.Place, format, isExtension);
    }

    public void RequireUsable()
    {
        if (!IsUsable)
        {
            throw new ToolException(
                Format is null
                    ? $"TemporalSql is not installed in {Place}."
                    : $"The catalog in {Place} has format {Format}, and this tool knows format {Scripts.Format}.",
                Format > Scripts.Format ? "Run: dotnet tool update --global TemporalSql.Cli"
                    : IsExtension ? "Install the new extension files, and run: alter extension temporalsql update"
                    : "Run: temporalsql install",
                ExitCode.Refused);
        }
    }
}
