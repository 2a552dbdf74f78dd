using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Analysis;

/// <summary>
/// What one condition implies of one table's rows: each that passes starts by <see cref="To"/> and ends from
/// <see cref="From"/> on, a NULL bound being open.
/// </summary>
/// <param name="Source">The index, and how the statement reaches its table.</param>
/// <param name="Condition">The WHERE, ON or FOR SYSTEM_TIME in whose scope the limits can be evaluated.</param>
/// <param name="From">Null if nothing limits the end.</param>
/// <param name="To">Null if nothing limits the start.</param>
internal sealed record TimeWindow(PeriodSource Source, Node Condition, Limit? From, Limit? To)
{
    /// <summary>The temporal index. Not valid for a window on a range index.</summary>
    public IndexedTable Table => (IndexedTable)Source.Index;

    /// <summary>
    /// Whether rows outside it can be left out of the scan: false for WHERE above an outer join that adds NULLs.
    /// </summary>
    public bool FiltersScan =>
        Condition != Source.Relation.Block.Syntax.Where || !Source.Relation.Block.IsNullable(Source.Relation);

    /// <summary>Whether it names columns of other tables, and so is a new window for each of their rows.</summary>
    public bool IsCorrelated { get; init; }

    /// <summary>Partition columns that the same condition sets equal to a constant.</summary>
    public IReadOnlyList<(ColumnDefinition Column, Node Value)> Partition { get; init; } = [];

    /// <summary>
    /// Whether rows that end before they start, or empty ranges, may pass from outside the window.
    /// <c>s &gt;= @a</c> limits the end only if the end is not before the start.
    /// </summary>
    public bool MissesReversed => Source.Period.Range is not null
        || MissesReversedRows(From, ofStart: false)
        || MissesReversedRows(To, ofStart: true);

    /// <summary>The statement's expressions that the limits copy.</summary>
    public IEnumerable<Node> GetCopiedNodes() => new[] { From, To }.SelectMany(limit => limit?.GetCopiedNodes() ?? []);

    private static bool MissesReversedRows(Limit? limit, bool ofStart) => limit is not null && limit.GetSubtree().Any(
        part => part is OverlapsLimit or ComparisonLimit { RangeType: not null }
            || (part is ComparisonLimit compared && compared.Term.IsStart != ofStart));
}
