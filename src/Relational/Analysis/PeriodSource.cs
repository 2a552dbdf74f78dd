using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Analysis;

/// <summary>An indexed table as an item of FROM exposes it, directly or through views and subqueries.</summary>
/// <param name="Relation">The item.</param>
/// <param name="Index">The index on the table.</param>
/// <param name="Origins">For each column of the item, the name of the table column that it passes on, if any.</param>
internal sealed record PeriodSource(RelationNode Relation, IPeriodIndex Index, IReadOnlyList<string?> Origins)
{
    public PeriodColumns Period => Index.Period;

    public TableReference Reference => Relation.Reference;

    /// <summary>Whether the item is the table itself.</summary>
    public bool IsDirect => Relation is ScanNode;

    private StringComparer Names => Relation.Block.Source.Names;

    /// <summary>The item's name for a column of the table; null if it does not pass that column on.</summary>
    public string? GetName(ColumnDefinition column) =>
        Relation.ColumnNames.Zip(Origins).FirstOrDefault(pair => pair.Second == column.Source).First;

    public bool Is(Node node, ColumnDefinition column) =>
        node.Kind == NodeKind.Column && Names.Equals(node.Text, GetName(column)) && Reference.Owns(node);

    /// <summary>Whether a node is the column of the start or the end.</summary>
    public bool IsBound(Node node) => Is(node, Period.Start) || Is(node, Period.End);

    /// <summary>Whether a node can be a column of the item, or its whole row.</summary>
    public bool Owns(Node node) => node.Kind is NodeKind.Column or NodeKind.Star && Reference.Owns(node)
        && (node.Qualifier.Length > 0 || node.Text == Relation.Name || Relation.GetOrdinal(node.Text) >= 0);
}
