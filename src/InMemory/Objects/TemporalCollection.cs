using System.Collections;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using TemporalSql.Core;
using TemporalSql.InMemory;
using TemporalSql.InMemory.Objects;

namespace TemporalSql;

/// <summary>
/// Your own objects, indexed by their starts and ends. It may hold equal items, and enumerates in the order of adding.
/// </summary>
/// <remarks>
/// An item's bounds are read once, when it is added: to move it, remove it and add it again. Any threads may read and
/// change the collection at once. An answer or an enumerator keeps to the items that were held when it was made.
/// </remarks>
/// <typeparam name="T">The items. As in a set, their equality and hash code must not change while held.</typeparam>
/// <typeparam name="TBound">
/// DateTime, DateTimeOffset, DateOnly, TimeOnly, TimeSpan, decimal, double, float, or an integer of up to 64 bits.
/// Bounds compare as the type's own operators do.
/// </typeparam>
[DebuggerDisplay("Count = {Count}")]
public sealed class TemporalCollection<T, TBound> : ICollection<T>, IReadOnlyCollection<T>
    where T : notnull
    where TBound : struct, IComparable<TBound>
{
    // An estimate: indexing a row, and merging it into larger tiers later, costs as much as scanning it so many times.
    private const int ScansPerIndexing = 1000;

    private readonly Func<T, TBound?> _start, _end;
    private readonly Lock _writing = new();
    private readonly TreeLead _lead = new();
    private volatile Snapshot<T, TBound> _now = Snapshot<T, TBound>.Empty;
    private RowFinder<T> _finder = new();

    // Only hints, so races on them do no harm.
    private int _untidyQueries, _longScans, _changes;

    /// <summary>Creates an empty collection.</summary>
    /// <param name="start">An item's start; null if it has always held.</param>
    /// <param name="end">An item's end; null if it has not ended.</param>
    /// <param name="includesEnd">Whether items and windows include their ends. By default they stop before.</param>
    /// <exception cref="NotSupportedException"><typeparamref name="TBound"/> is not a type of bound.</exception>
    public TemporalCollection(Func<T, TBound?> start, Func<T, TBound?> end, bool includesEnd = false)
    {
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(end);
        BoundKeys<TBound>.RequireSupported();
        (_start, _end, IncludesEnd) = (start, end, includesEnd);
    }

    /// <summary>Whether items and windows include their ends.</summary>
    public bool IncludesEnd { get; }

    /// <inheritdoc cref="ICollection{T}.Count" />
    public int Count => _now.Count;

    bool ICollection<T>.IsReadOnly => false;

    /// <summary>Overrules the choice of index, so that the two can be compared.</summary>
    internal bool? PinnedToTree { get; set; }

    internal bool IsInTree => _now.IsInTree;

    /// <summary>
    /// The items with start ≤ <paramref name="instant"/> &lt; end; or ≤ end, if <see cref="IncludesEnd"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TemporalMatches<T, TBound> At(TBound instant) =>
        Ask(new(instant, instant, takesEndAtFrom: IncludesEnd, takesStartAtTo: true));

    /// <summary>
    /// The items with start &lt; <paramref name="to"/> and end &gt; <paramref name="from"/>; or ≤ and ≥, if
    /// <see cref="IncludesEnd"/>. A null leaves that side of the window open.
    /// </summary>
    /// <exception cref="ArgumentException"><paramref name="from"/> is after <paramref name="to"/>.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TemporalMatches<T, TBound> Overlapping(TBound? from, TBound? to)
    {
        if (from is { } first && to is { } last && first.CompareTo(last) > 0 && !BoundKeys<TBound>.IsNaN(last))
        {
            Require.ThrowReversed(first, last);
        }

        return Ask(new(from, to, takesEndAtFrom: IncludesEnd, takesStartAtTo: IncludesEnd));
    }

    /// <summary>Adds an item. One that is empty or reversed is found just when the plain predicate says so.</summary>
    public void Add(T item)
    {
        if (item is null)
        {
            throw new ArgumentNullException(nameof(item), "A null has no bounds. Leave it out.");
        }

        (TBound? start, TBound? end) = (_start(item), _end(item));
        lock (_writing)
        {
            _now = _now.Add(item, start, end);
            _changes++;
        }
    }

    /// <summary>Adds the items, one after the other.</summary>
    public void AddRange(IEnumerable<T> items)
    {
        ArgumentNullException.ThrowIfNull(items);
        foreach (T item in items)
        {
            Add(item);
        }
    }

    /// <summary>Removes the first item that equals this, whatever its bounds are now.</summary>
    /// <returns>Whether there was one.</returns>
    public bool Remove(T item)
    {
        lock (_writing)
        {
            if (item is null || Finder().Remove(item) is not int row)
            {
                return false;
            }

            _now = _now.Remove(row);
            _changes++;

            // A query would do this sooner, but none may come, and removed items must not be kept for good.
            if (_now.IsMostlyRemoved)
            {
                Compact();
            }

            return true;
        }
    }

    /// <inheritdoc />
    public bool Contains(T item)
    {
        lock (_writing)
        {
            return item is not null && Finder().Contains(item);
        }
    }

    /// <inheritdoc />
    public void Clear()
    {
        lock (_writing)
        {
            (_now, _finder) = (Snapshot<T, TBound>.Empty, new());
        }
    }

    /// <inheritdoc />
    public void CopyTo(T[] array, int arrayIndex)
    {
        Snapshot<T, TBound> now = _now;
        Require.Room(array, arrayIndex, now.Count);
        foreach (T item in ItemsOf(now))
        {
            array[arrayIndex++] = item;
        }
    }

    /// <inheritdoc />
    public IEnumerator<T> GetEnumerator() => ItemsOf(_now).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static IEnumerable<T> ItemsOf(Snapshot<T, TBound> snapshot) =>
        Enumerable.Range(0, snapshot.Rows).Where(snapshot.Holds).Select(row => snapshot.Items[row]);

    private RowFinder<T> Finder()
    {
        _finder.CatchUp(_now.Items, _now.Rows);
        return _finder;
    }

    private void Compact() => (_finder, _now) = (_now.Count == _now.Rows ? _finder : new(), _now.Compacted());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TemporalMatches<T, TBound> Ask(Window<TBound> window) =>
        new(_now is { IsTidy: true } now ? now : IndexedEnough(window.Box), window);

    /// <summary>Changes leave the indexing to queries, so that a run of them is indexed at once.</summary>
    private Snapshot<T, TBound> IndexedEnough(EndpointBox box)
    {
        Snapshot<T, TBound> now = _now;
        _untidyQueries++;
        if (_lead.Samples())
        {
            _lead.Weigh(now.CountReached(box), _changes, now.Rows);
        }

        // A tree takes a few rows cheaply. For tiers, they are scanned until that has cost as much as indexing would.
        bool inTree = PinnedToTree ?? _lead.PrefersTree;
        bool tailIsDue = now.HasLongTail && (inTree || now.HasManyAdditions || ++_longScans > ScansPerIndexing);
        if (!tailIsDue && !IsWorn(now, inTree))
        {
            return now;
        }

        lock (_writing)
        {
            if (!_now.IsTidy && (IsWorn(_now, inTree) || _now.HasManyAdditions))
            {
                Compact();
                _untidyQueries = 0;
            }

            _longScans = 0;
            return _now = _now.Indexed(inTree);
        }
    }

    /// <summary>
    /// Whether the index is of the wrong kind, or due for tidying. Untidy tiers slow a query by about what building one
    /// row costs, so they are tidied after as many queries as there are rows.
    /// </summary>
    private bool IsWorn(Snapshot<T, TBound> now, bool inTree) =>
        now.IsInTree != inTree || now.HasManyRemovals || (!inTree && _untidyQueries > now.Rows);
}
