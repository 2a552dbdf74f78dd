using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Caching;

/// <summary>Converts a row's bounds to the closed interval of the instants that it contains.</summary>
internal static class RowIntervals
{
    /// <summary>The result is reversed if the row contains no instant.</summary>
    public static Interval GetClosedInterval(IndexDefinition index, Column<long> starts, Column<long> ends, int row) =>
        (starts.Values[row], ends.Values[row]) switch
        {
            (long start, long end) when index.IncludesEnd || ends.IsNull(row) => new(start, end),
            (long start, long.MinValue) => new(Math.Max(start, long.MinValue + 1), long.MinValue),
            (long start, long end) => new(start, end - 1),
        };
}
