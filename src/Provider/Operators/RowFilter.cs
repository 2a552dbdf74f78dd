using TemporalSql.Core;
using TemporalSql.Provider.Caching;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Operators;

/// <summary>Binds a compiled condition to the columns of one state of a cache.</summary>
internal delegate Func<int, bool> RowFilterBinder(Column[] columns);

/// <summary>
/// Builds predicates over row numbers, for typed queries and for SQL conditions. A predicate is true only where the
/// condition is TRUE, so NOT must be applied to a comparison's operator and never to a predicate's result.
/// </summary>
internal static class RowFilter
{
    /// <summary>Returns the conjunction of a query's filters, or null if every row passes.</summary>
    /// <param name="store">The rows.</param>
    /// <param name="filters">The filters.</param>
    /// <param name="skipValueRange">True if the scan returns only rows within the value range.</param>
    public static Func<int, bool>? Create(RowStore store, RowFilters? filters, bool skipValueRange = false)
    {
        if (filters is null)
        {
            return null;
        }

        Func<int, bool>? predicate = null;
        for (int i = 0; i < filters.Partition?.Count; i++)
        {
            Column column = store.Partition[i];
            predicate = And(predicate, filters.Partition[i] is not { } value
                ? column.IsNull
                : Compare(column, "=", column is Column<long> ? column.Definition.GetOrdinal(value) : value));
        }

        if (filters.Type is { } type)
        {
            predicate = And(predicate, Compare(store.Type!, "=", type));
        }

        if (filters.Value is var (min, max) && !skipValueRange)
        {
            predicate = And(predicate, store.Value!.Handler.CreateRangeTest(store.Value, min, max, negate: false));
        }

        if (filters.Duration is var (minDuration, maxDuration))
        {
            predicate = And(predicate, CreateDurationTest(store, minDuration, maxDuration));
        }

        return filters.Rest is { } residual ? And(predicate, residual) : predicate;
    }

    /// <summary>Compares a column with a constant in its stored form, by one of SQL's six operators.</summary>
    public static Func<int, bool> Compare(Column column, string comparison, object constant) =>
        column.Handler.CreateRangeTest(
            column,
            min: comparison is "<=" or ">" ? null : constant,
            max: comparison is ">=" or "<" ? null : constant,
            negate: comparison is "<>" or "<" or ">");

    public static Func<int, bool> IsNotNull(Column column) => row => !column.IsNull(row);

    public static Func<int, bool> And(Func<int, bool>? left, Func<int, bool> right) =>
        left is null ? right : CombineAnd(left, right);

    public static Func<int, bool> Or(Func<int, bool> left, Func<int, bool> right) => row => left(row) || right(row);

    // Separate from And, so that a single predicate allocates no closure.
    private static Func<int, bool> CombineAnd(Func<int, bool> left, Func<int, bool> right) =>
        row => left(row) && right(row);

    /// <summary>A row with an open or infinite bound is longer than any limit.</summary>
    private static Func<int, bool> CreateDurationTest(RowStore store, long min, long? max)
    {
        bool hasInfinities = Ordinals.HasInfinities(store.Index.Start.Kind);
        return row => (store.Starts.Values[row], store.Ends.Values[row]) switch
        {
            _ when store.Starts.IsNull(row) || store.Ends.IsNull(row) => max is null,
            (Ordinals.NegativeInfinity, _) or (_, Ordinals.Infinity) when hasInfinities => max is null,
            (long start, long end) => (Int128)end - start >= min && !((Int128)end - start > max),
        };
    }
}
