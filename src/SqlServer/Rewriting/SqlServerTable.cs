using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.SqlServer.Rewriting;

/// <summary>A temporal index on SQL Server.</summary>
internal sealed class SqlServerTable : IndexedTable
{
    /// <summary>The quoted name of the history table, if the entries are that table's.</summary>
    public required string? History { get; init; }

    /// <summary>The name of the primary key's index; null for a history, or if the table is unsupported.</summary>
    public required string? KeyIndex { get; init; }

    public string? GetUnsupportedReason(PeriodSource source) => (History, source.Reference.SystemTime) switch
    {
        (not null, null) => "its index serves FOR SYSTEM_TIME",
        (null, not null) => "its index does not cover its history",
        _ => UnsupportedReason,
    };
}
