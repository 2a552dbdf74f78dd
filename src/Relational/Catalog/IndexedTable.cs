namespace TemporalSql.Relational.Catalog;

/// <summary>A temporal index with what is needed to rewrite statements for it.</summary>
internal abstract class IndexedTable : IPeriodIndex
{
    public required IndexDefinition Index { get; init; }

    /// <summary>Why no statement on this table is rewritten; null if they may be.</summary>
    public required string? UnsupportedReason { get; init; }

    public required BoundSample Sample { get; init; }

    public bool IsPartitioned { get; init; }

    /// <summary>Changes when the table's indexes do, after which the times measured before no longer apply.</summary>
    public int Version { get; init; }

    public IndexIdentity Name => new(Index.Schema, Index.Name);

    public PeriodColumns Period => field ??= new(Index.Start, Index.End, Index.Range, Index.Partition);

    public bool InvertsFunctions => true;
}

/// <summary>An index, by its schema and the name that the names of its B-trees begin with.</summary>
internal readonly record struct IndexIdentity(string Schema, string Name);
