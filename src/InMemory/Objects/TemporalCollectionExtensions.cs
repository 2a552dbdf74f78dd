namespace TemporalSql;

/// <summary>Makes a <see cref="TemporalCollection{T, TBound}"/> without naming its types.</summary>
public static class TemporalCollectionExtensions
{
    /// <summary>Indexes items by their starts and ends.</summary>
    /// <param name="items">The first items. They are read at once.</param>
    /// <param name="start">An item's start; null if it has always held.</param>
    /// <param name="end">An item's end; null if it has not ended.</param>
    /// <param name="includesEnd">Whether items and windows include their ends. By default they stop before.</param>
    public static TemporalCollection<T, TBound> ToTemporalCollection<T, TBound>(
        this IEnumerable<T> items, Func<T, TBound?> start, Func<T, TBound?> end, bool includesEnd = false)
        where T : notnull
        where TBound : struct, IComparable<TBound>
    {
        TemporalCollection<T, TBound> collection = new(start, end, includesEnd);
        collection.AddRange(items);
        return collection;
    }

    /// <summary>Indexes items that always have a start.</summary>
    /// <param name="items">The first items. They are read at once.</param>
    /// <param name="start">An item's start.</param>
    /// <param name="end">An item's end; null if it has not ended.</param>
    /// <param name="includesEnd">Whether items and windows include their ends. By default they stop before.</param>
    public static TemporalCollection<T, TBound> ToTemporalCollection<T, TBound>(
        this IEnumerable<T> items, Func<T, TBound> start, Func<T, TBound?> end, bool includesEnd = false)
        where T : notnull
        where TBound : struct, IComparable<TBound>
    {
        ArgumentNullException.ThrowIfNull(start);
        return items.ToTemporalCollection(item => (TBound?)start(item), end, includesEnd);
    }
}
