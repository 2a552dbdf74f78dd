using TemporalSql.Relational.Catalog;

namespace TemporalSql.SqlServer.Catalog;

/// <summary>The version of the objects that TemporalSql has installed in a database.</summary>
internal static class FormatVersion
{
    public const int Current = 3;

    /// <summary>Returns the version, or NULL if TemporalSql is not installed.</summary>
    public const string Query = """
        if object_id(N'temporalsql.format') is null select convert(int, null)
        else select max(f.version) from temporalsql.format f
        """;

    /// <summary>The message that asks for an upgrade; null if <paramref name="version"/> is current or null.</summary>
    /// <exception cref="NewerFormatException">A later release installed the objects.</exception>
    public static string? GetUpgradeMessage(int? version) => version switch
    {
        null or Current => null,
        > Current => throw new NewerFormatException(version.Value, Current),
        _ => $"the database holds TemporalSql format {version}, and this library requires format {Current}. "
            + "Call InstallAsync, or run: temporalsql install --sql-server",
    };
}
