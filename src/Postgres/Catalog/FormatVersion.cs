using System.Data.Common;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Postgres.Catalog;

/// <summary>The version of the objects that TemporalSql has installed in a database.</summary>
internal static class FormatVersion
{
    /// <exception cref="NewerFormatException">A later release installed the objects.</exception>
    public static async Task<int> ReadAsync(DbConnection connection, CancellationToken cancellation)
    {
        int version = await ReadUncheckedAsync(connection, cancellation).ConfigureAwait(false);
        return version <= Scripts.Format ? version : throw new NewerFormatException(version, Scripts.Format);
    }

    /// <summary>Reads the version, even one of a later release.</summary>
    public static async Task<int> ReadUncheckedAsync(DbConnection connection, CancellationToken cancellation)
    {
        using DbCommand command = connection.CreateCommand();

        // Only format 1 permitted deleting the row.
        command.CommandText = "select version from temporalsql.format";
        return await command.ExecuteScalarAsync(cancellation).ConfigureAwait(false) as int? ?? 1;
    }

    /// <summary>The message that asks for an upgrade; null if <paramref name="version"/> is current.</summary>
    public static string? GetUpgradeMessage(int version) => version == Scripts.Format
        ? null
        : $"the database holds TemporalSql format {version}, and this library requires format {Scripts.Format}. "
            + "Call InstallAsync, or run: temporalsql install";
}
