using TemporalSql.Core;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Catalog;

/// <summary>A temporal index as the catalog describes it.</summary>
internal sealed record IndexDefinition
{
    private IReadOnlyList<ColumnDefinition>? _cached;

    public required string Schema { get; init; }

    public required string Name { get; init; }

    public required string TableSchema { get; init; }

    public required string Table { get; init; }

    public required long TableId { get; init; }

    /// <summary>Whether the table's bare name finds it, in the session that read this.</summary>
    public required bool IsVisible { get; init; }

    /// <summary>The role that read this.</summary>
    public required string Role { get; init; }

    /// <summary>Tells whether a name in a parsed statement is one of the catalog's.</summary>
    public StringComparer Names { get; init; } = StringComparer.Ordinal;

    /// <summary>All the table's columns, in order.</summary>
    public required IReadOnlyList<ColumnDefinition> Columns { get; init; }

    public required string Layout { get; init; }

    /// <summary>True for bounds '[]'.</summary>
    public required bool IncludesEnd { get; init; }

    public required ColumnDefinition Start { get; init; }

    public required ColumnDefinition End { get; init; }

    /// <summary>
    /// True if a row holds until the next start of its partition key. <see cref="End"/> then repeats the start.
    /// </summary>
    public bool IsStartOnly { get; init; }

    /// <summary>
    /// The column that holds both bounds; null if each has its own. A NULL or empty range matches nothing.
    /// </summary>
    public ColumnDefinition? Range { get; init; }

    /// <summary>Whether the bounds are not counted in whole steps, so that lengths need the database.</summary>
    public bool IsDense => Start.Kind is ValueKind.Double or ValueKind.Decimal or ValueKind.Address;

    /// <summary>Whether it has bounds [] on a type in which no value comes just before another.</summary>
    public bool LacksPeriods => IncludesEnd && Start.Kind is ValueKind.Double or ValueKind.Decimal;

    public bool HasSlotTables { get; init; }

    public bool HasCountSummary { get; init; }

    /// <summary>Why queries pass the side tables by, with the remedy; null if they need not.</summary>
    public string? SideTableObstacle { get; init; }

    /// <summary>
    /// Null if the index has generated functions. If not, a query on its B-trees for the rows that touch the closed
    /// window from <c>w.lo</c> to <c>w.hi</c>.
    /// </summary>
    public string? ProbeWithoutFunctions { get; init; }

    /// <summary>For a start-only index, the same for the key in <c>w.key1</c>, <c>w.key2</c> and so on.</summary>
    public string? KeyedProbeWithoutFunctions { get; init; }

    /// <summary>A condition for those probes that fails after a table swap; null in an older format.</summary>
    public string? SwapCheck { get; init; }

    /// <summary>Whether the database is in an older format, where only documented functions may be called.</summary>
    public bool IsOlderFormat { get; init; }

    /// <summary>Empty if the table has no primary key.</summary>
    public required IReadOnlyList<ColumnDefinition> Key { get; init; }

    public required IReadOnlyList<ColumnDefinition> Partition { get; init; }

    public ColumnDefinition? Value { get; init; }

    public ColumnDefinition? Type { get; init; }

    public ColumnDefinition? Weight { get; init; }

    /// <summary>Why a cache cannot hold this table, with the remedy; null if it can.</summary>
    public required string? CacheObstacle { get; init; }

    /// <summary>A name that finds this index on any search path.</summary>
    public string QualifiedName => Identifier.Qualify(Schema, Name);

    /// <summary>Further columns that the user wants cached.</summary>
    public IReadOnlyList<ColumnDefinition> Extra { get; init => (field, _cached) = (value, null); } = [];

    /// <summary>The columns a cache holds, each once: start, end, and then the others.</summary>
    public IReadOnlyList<ColumnDefinition> CachedColumns => _cached ??= [.. new[] { Start, End }
        .Concat(Key).Concat(Partition).Concat(new[] { Value, Type, Weight }.OfType<ColumnDefinition>()).Concat(Extra)
        .Distinct()];

    /// <summary>Whether the database counts this query's rows without visiting them.</summary>
    public bool CountsBySummary(in TemporalQuery query) => HasCountSummary
        && query is { Output: QueryOutput.Count, K: 0, Filters: null, Predicate: not TimePredicate.Related };

    /// <summary>Whether the database ranks this query's rows without visiting them all.</summary>
    public bool RanksBySlots(in TemporalQuery query) =>
        query is { Output: QueryOutput.Top, Predicate: not TimePredicate.Related }
            or { Output: QueryOutput.TopOverTime, Predicate: TimePredicate.Overlapping }
        && ProbeWithoutFunctions is null
        && !(query.Output == QueryOutput.TopOverTime && LacksPeriods)
        && query.Filters is null
            or { Partition: null, Value: null, Duration: null, DenseDuration: null, DenseShared: null }
        && (Type is null || query.Filters?.Type is not null);

    public bool IsSameAs(IndexDefinition other) =>
        (TableId, Table, TableSchema) == (other.TableId, other.Table, other.TableSchema)
        && (Name, Schema) == (other.Name, other.Schema)
        && (Start, End) == (other.Start, other.End);

    // Each reading of the catalog is a definition of its own, and rows belong to the one they were loaded with.
    public bool Equals(IndexDefinition? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);
}
