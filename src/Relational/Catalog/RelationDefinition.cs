using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Catalog;

internal enum RelationKind
{
    Table,
    PartitionedTable,
    MaterializedView,
    View,

    /// <summary>A foreign table, or a table with inheritance children or foreign partitions.</summary>
    Other,
}

/// <summary>A table or a view, as the system catalogs describe it to one role and search path.</summary>
internal sealed record RelationDefinition
{
    public required long Id { get; init; }

    public required string Schema { get; init; }

    public required string Name { get; init; }

    /// <summary>Whether the unqualified name resolves to this relation.</summary>
    public required bool IsVisible { get; init; }

    public required RelationKind Kind { get; init; }

    /// <summary>All columns in order, for views too.</summary>
    public required IReadOnlyList<RelationColumn> Columns { get; init; }

    /// <summary>Column sets that a valid, immediate, non-partial unique index on NOT NULL columns covers.</summary>
    public IReadOnlyList<string[]> UniqueKeys { get; init; } = [];

    /// <summary>The valid, non-partial B-trees with default operator classes, the user's and TemporalSql's.</summary>
    public IReadOnlyList<BTreeIndex> BTrees { get; init; } = [];

    /// <summary>Every valid B-tree, partial or not; null if they are unknown, as for a view.</summary>
    public IReadOnlyList<SortIndex>? SortIndexes { get; init; }

    /// <summary>The valid GiST and SP-GiST indexes with a range key, including those behind constraints.</summary>
    public IReadOnlyList<RangeIndex> RangeIndexes { get; init; } = [];

    /// <summary>The planner's estimate, summed over partitions; 0 if unknown.</summary>
    public double RowCount { get; init; }

    /// <summary>Whether the role has SELECT on the whole relation and USAGE on its schema.</summary>
    public bool IsReadable { get; init; }

    /// <summary>Whether row-level security is enabled on it, for any role.</summary>
    public bool HasRowSecurity { get; init; }

    /// <summary>Whether its row-level security policies apply to the role.</summary>
    public bool IsRowSecurityActive { get; init; }

    /// <summary>Null unless <see cref="Kind"/> is View.</summary>
    public ViewDefinition? View { get; init; }

    /// <summary>Changes whenever a fact above, other than <see cref="RowCount"/>, may have changed.</summary>
    public int Version { get; init; }
}

/// <param name="Definition">The name, the kind and the base type's name.</param>
/// <param name="IsNotNull">Whether a validated constraint excludes NULL.</param>
/// <param name="TypeModifier">The declared precision, scale or length, in the database's encoding; -1 for none.</param>
internal sealed record RelationColumn(ColumnDefinition Definition, bool IsNotNull, int TypeModifier);

/// <param name="Columns">The leading key columns, up to the first expression or non-default collation.</param>
internal sealed record BTreeIndex(IReadOnlyList<string> Columns);

/// <summary>A B-tree that may supply the order of a query.</summary>
/// <param name="Name">The index's unqualified name.</param>
/// <param name="Keys">The column of each key; null for an expression.</param>
/// <param name="IsPartial">Whether it has a predicate.</param>
internal sealed record SortIndex(string Name, IReadOnlyList<string?> Keys, bool IsPartial);

/// <param name="Name">The index's schema and name.</param>
/// <param name="Keys">The text of each key, such as <c>room_id</c> or <c>tstzrange(s, e, '[]'::text)</c>.</param>
/// <param name="Predicate">The text of a partial index's predicate; otherwise null.</param>
internal sealed record RangeIndex(IndexIdentity Name, IReadOnlyList<string> Keys, string? Predicate);

/// <param name="Query">The parsed definition, whose relation names are schema-qualified.</param>
/// <param name="IsSecurityBarrier">Whether the view has security_barrier.</param>
internal sealed record ViewDefinition(ParsedStatement Query, bool IsSecurityBarrier);

/// <summary>What holds for every overload of a function name that is visible to the session.</summary>
/// <param name="Schema">Null for an unqualified name.</param>
/// <param name="Name">The name as the statement has it.</param>
/// <param name="IsStable">Whether each is IMMUTABLE or STABLE, and a plain function that returns one value.</param>
internal sealed record FunctionDefinition(string? Schema, string Name, bool IsStable);
