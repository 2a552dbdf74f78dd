using System.Runtime.CompilerServices;
using TemporalSql.Core;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Objects;

/// <summary>
/// A collection at one moment. Later snapshots share its arrays, but only append to them or number a removal higher
/// than any it knows, so what it answers never changes. Only the newest snapshot may be changed, by one thread.
/// </summary>
internal sealed record Snapshot<T, TBound>
    where TBound : struct, IComparable<TBound>
{
    // The index is built anew once one row in so many was added since, or removed. Each change then pays for
    // building about this many rows.
    private const int RowsPerChange = 4;

    private const int LeastCapacity = 4;

    public static Snapshot<T, TBound> Empty { get; } = new();

    public T[] Items { get; private init; } = [];

    /// <summary>The rows, removed ones included.</summary>
    public int Rows { get; private init; }

    public int Count => Rows - Removals;

    /// <summary>Whether one HINT holds just the present rows, which answers quickest.</summary>
    public bool IsTidy => Removals == 0 && Index.Base == Rows;

    public bool IsInTree => Tree is not null;

    public bool HasLongTail =>
        Tree is null ? Rows - Index.Covered > TieredIndex.TailLimit : Rows - Tree.Covered > TreeIndex.TailLimit;

    public bool HasManyAdditions => Rows - (Tree?.Covered ?? Index.Base) > Rows / RowsPerChange;

    public bool HasManyRemovals => Removals > Rows / RowsPerChange && Rows > TieredIndex.TailLimit;

    public bool IsMostlyRemoved => Removals > Count;

    private long[] Starts { get; init; } = [];

    private long[] Ends { get; init; } = [];

    /// <summary>Empty unless keys are shared.</summary>
    private (TBound? Start, TBound? End)[] Bounds { get; init; } = [];

    /// <summary>For each row, which removal took it, from 1; or 0.</summary>
    private int[] RemovedBy { get; init; } = [];

    private int Removals { get; init; }

    private TieredIndex Index { get; init; } = TieredIndex.Empty;

    /// <summary>If there is one, <see cref="Index"/> is empty.</summary>
    private TreeIndex? Tree { get; init; }

    public bool Holds(int row) => RemovedBy[row] is var removal && (removal == 0 || removal > Removals);

    public Snapshot<T, TBound> Add(T item, TBound? start, TBound? end)
    {
        Snapshot<T, TBound> roomy = Rows < Items.Length ? this : Resized(Math.Max(LeastCapacity, checked(2 * Rows)));
        roomy.Items[Rows] = item;
        (roomy.Starts[Rows], roomy.Ends[Rows]) = (BoundKeys<TBound>.Lower(start), BoundKeys<TBound>.Upper(end));
        if (BoundKeys<TBound>.AreShared)
        {
            roomy.Bounds[Rows] = (start, end);
        }

        return roomy with { Rows = Rows + 1 };
    }

    public Snapshot<T, TBound> Remove(int row)
    {
        RemovedBy[row] = Removals + 1;
        return this with { Removals = Removals + 1 };
    }

    /// <summary>The present rows with no index. If any were removed, the others get new numbers.</summary>
    public Snapshot<T, TBound> Compacted()
    {
        if (Removals == 0)
        {
            return this with { Index = TieredIndex.Empty, Tree = null };
        }

        Snapshot<T, TBound> copy = Empty.Resized(Count + Count / RowsPerChange);
        for (int row = 0, kept = 0; row < Rows; row++)
        {
            if (Holds(row))
            {
                (copy.Items[kept], copy.Starts[kept], copy.Ends[kept]) = (Items[row], Starts[row], Ends[row]);
                if (BoundKeys<TBound>.AreShared)
                {
                    copy.Bounds[kept] = Bounds[row];
                }

                kept++;
            }
        }

        return copy with { Rows = Count };
    }

    /// <summary>Covers all rows by one kind of index, and drops the other.</summary>
    public Snapshot<T, TBound> Indexed(bool inTree) => this with
    {
        Index = inTree ? TieredIndex.Empty : Index.Extend(Starts, Ends, Rows),
        Tree = inTree ? Tree?.Extend(Starts, Ends, Rows) ?? new(Starts, Ends, Rows) : null,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountIn(in Window<TBound> window) => Removals == 0 && Tree is null && !window.MayTie
        ? Index.Count(Starts, Ends, Rows, window.Box)
        : Search(window).ReturnCount();

    /// <summary>The rows that a search must go through, removed ones included.</summary>
    public int CountReached(in EndpointBox box) =>
        Tree is null ? Index.Count(Starts, Ends, Rows, box) : Reach(box).ReturnCount();

    /// <summary>The matching rows, in a buffer for the caller to return.</summary>
    public RowBuffer Search(in Window<TBound> window)
    {
        RowBuffer found = Reach(window.Box);
        if (Removals > 0 || window.MayTie)
        {
            int kept = 0;
            foreach (int row in found.Rows.AsSpan(0, found.Count))
            {
                found.Rows[kept] = row;
                kept += Holds(row) && (!window.MayTie || window.Matches(Bounds[row])) ? 1 : 0;
            }

            found.Count = kept;
        }

        return found;
    }

    private RowBuffer Reach(in EndpointBox box)
    {
        RowBuffer found = RowBuffer.Take();
        RowBuffer.Sink sink = new(found);
        if (Tree is null)
        {
            Index.Search(Starts, Ends, Rows, box, onlyDelta: false, ref sink);
        }
        else
        {
            Tree.Search(Ends, box, found);
            TieredIndex.Scan(Starts, Ends, Tree.Covered, Rows, box, ref sink);
        }

        return found;
    }

    private Snapshot<T, TBound> Resized(int capacity)
    {
        static TCell[] Copy<TCell>(TCell[] cells, int length)
        {
            Array.Resize(ref cells, length);
            return cells;
        }

        return this with
        {
            Items = Copy(Items, capacity),
            Starts = Copy(Starts, capacity + BoxFilter.Padding),
            Ends = Copy(Ends, capacity + BoxFilter.Padding),
            Bounds = BoundKeys<TBound>.AreShared ? Copy(Bounds, capacity) : Bounds,
            RemovedBy = Copy(RemovedBy, capacity),
        };
    }
}
