using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Analysis;

/// <summary>An item of FROM.</summary>
/// <param name="block">The block whose FROM has it.</param>
/// <param name="reference">Its syntax.</param>
/// <param name="columnNames">Its columns before the alias renames them; null if they are unknown.</param>
/// <param name="inputs">The root of its query, if it has one.</param>
internal abstract class RelationNode(
    QueryBlock block, TableReference reference, IEnumerable<string?>? columnNames, params PlanNode[] inputs)
    : PlanNode(block, inputs)
{
    public TableReference Reference => reference;

    /// <summary>The name that qualifies its columns, unquoted.</summary>
    public string Name => reference.Alias ?? reference.Name[^1];

    /// <summary>The same name as SQL.</summary>
    public string Handle => reference.Alias is null && (reference.Function is not null || reference.Name.Length > 1)
        ? Identifier.Quote(Name)
        : Block.Source[reference.HandleSpan];

    /// <summary>The known column names in order. An element is null if the name cannot be derived.</summary>
    public IReadOnlyList<string?> ColumnNames { get; } =
        [.. reference.ColumnNames, .. columnNames?.Skip(reference.ColumnNames.Length) ?? []];

    /// <summary>Whether it may have columns beyond <see cref="ColumnNames"/>.</summary>
    public bool HasUnknownColumns { get; } = columnNames is null;

    /// <summary>Why it must be left as written; null if it need not.</summary>
    public string? UnsupportedReason => reference.UnsupportedReason
        ?? (Block.GetJoinsAbove(this).Any(step => step.Join.Clause!.HidesColumns)
            ? "it is in a natural join, or an alias on its join hides it"
            : null);

    /// <summary>The position of a column; -1 if no known column has the name.</summary>
    public int GetOrdinal(string name) =>
        ColumnNames.Index().FirstOrDefault(column => Block.Source.Names.Equals(column.Item, name), (-1, null)).Index;

    /// <summary>SQL for one of its columns.</summary>
    public string Qualify(string column) => $"{Handle}.{Identifier.Quote(column)}";

    /// <summary>The table column behind a column; null if it is computed or unknown.</summary>
    public virtual ColumnDefinition? FindColumn(string name) => null;
}

/// <summary>A table or a materialized view.</summary>
internal sealed class ScanNode(QueryBlock block, TableReference reference, CatalogEntry entry)
    : RelationNode(block, reference, entry.Relation.Columns.Select(column => column.Definition.Name))
{
    public CatalogEntry Entry => entry;

    public RelationDefinition Table => entry.Relation;

    public IReadOnlyList<IndexedTable> TemporalIndexes => entry.TemporalIndexes;

    public override ColumnDefinition? FindColumn(string name) =>
        Table.Columns.ElementAtOrDefault(GetOrdinal(name))?.Definition;
}

/// <summary><c>generate_series</c>, whose one column has the name of its alias.</summary>
internal sealed class SeriesNode(QueryBlock block, TableReference reference)
    : RelationNode(block, reference, [reference.Alias ?? reference.Name[^1]]);

/// <summary>A derived table, a common table expression or a view.</summary>
internal sealed class SubqueryNode(QueryBlock block, TableReference reference, QueryBlock query, string[] declaredNames)
    : RelationNode(
        block,
        reference,
        query.Columns?.Select((column, ordinal) => declaredNames.ElementAtOrDefault(ordinal) ?? column.Name),
        query.Root)
{
    public QueryBlock Query => query;

    public bool IsView => query.Source != Block.Source;

    public override ColumnDefinition? FindColumn(string name) =>
        query.Columns?.ElementAtOrDefault(GetOrdinal(name))?.Origin is var (relation, column)
            ? relation.FindColumn(column)
            : null;
}

/// <summary>An item that stays as SQL text: another function, or a name that the catalog has not resolved.</summary>
internal sealed class OpaqueNode(QueryBlock block, TableReference reference) : RelationNode(block, reference, null)
{
    /// <summary>Whether it names the common table expression that it is part of.</summary>
    public bool IsRecursiveReference { get; init; }
}
