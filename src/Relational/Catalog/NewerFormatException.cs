namespace TemporalSql.Relational.Catalog;

/// <summary>The database's catalog is of a later release, so nothing in it can be relied on.</summary>
internal sealed class NewerFormatException(int found, int known) : InvalidOperationException(
    $"The database holds TemporalSql format {found}, and this library knows format {known}. "
    + "Upgrade the TemporalSql package.");
