using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Catalog;

/// <summary>The columns of a table that hold a period.</summary>
/// <param name="Start">The start.</param>
/// <param name="End">The end.</param>
/// <param name="Range">The column that holds both bounds; null if each has its own.</param>
/// <param name="Partition">The columns that lead the index's keyed B-tree.</param>
internal sealed record PeriodColumns(
    ColumnDefinition Start, ColumnDefinition End, ColumnDefinition? Range, IReadOnlyList<ColumnDefinition> Partition);

/// <summary>An index that finds the rows in a window: a temporal index, or the table's own range index.</summary>
internal interface IPeriodIndex
{
    PeriodColumns Period { get; }

    /// <summary>Whether a limit on a function of a bound can be converted to one on the bound.</summary>
    bool InvertsFunctions { get; }
}
