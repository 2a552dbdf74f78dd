using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>A temporal index on PostgreSQL, with the SQL templates that the rewrite rules fill in.</summary>
internal sealed class PostgresTable : IndexedTable
{
    /// <summary>The implied condition, and its arm for reversed rows.</summary>
    public required (string Template, string Reversed) Condition { get; init; }

    public required ProbeTemplates Probe { get; init; }

    /// <summary>
    /// The quoted name of one of this build's B-trees. Without them a probe would scan the table many times.
    /// </summary>
    public required string BTreeName { get; init; }

    /// <summary>SQL that is true while this build exists; null unless its _kept_probe uses the current names.</summary>
    public string? KeptProbeGuard { get; init; }

    /// <summary>Null if the index has no generated functions.</summary>
    public SideTableSql? SideTables { get; init; }

    /// <summary>Whether the role may read the table itself, and not only through a view.</summary>
    public bool IsReadable { get; init; }

    public string? GetUnsupportedReason(PeriodSource source) =>
        IsReadable || (source.IsDirect && source.Relation.Block.Source.Mention is null) ? UnsupportedReason : null;
}
