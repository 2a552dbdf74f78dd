using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Trees;

internal interface ITimedRow
{
    long Start { get; }

    long End { get; }
}

/// <summary>
/// A row of an interval tree. Its key is what subtrees are pruned by: AITTI's value, or the typed tree's weight.
/// </summary>
internal interface ITreeRow<TKey> : ITimedRow
{
    TKey Key { get; }
}

/// <summary>A node's secondary structure.</summary>
internal interface INodeStore<TRow>
{
    long Bytes { get; }

    void Add(in TRow row);

    bool Remove(in TRow row);

    void CopyTo(List<TRow> rows);
}

/// <summary>
/// The interval tree under AITTI and the typed-interval tree. A node holds the rows that cover its centre; those
/// wholly before it go left, and those wholly after it right. A reversed row is placed by the stretch between its
/// two ends. So a row on the left ends before the centre and one on the right starts after it, whatever its shape.
/// A subtree that grows lopsided is rebuilt, which keeps the height logarithmic for any order of arrival.
/// </summary>
internal sealed class Backbone<TRow, TKey, TStore>
    where TRow : struct, ITreeRow<TKey>
    where TKey : IComparable<TKey>
    where TStore : class, INodeStore<TRow>
{
    // The depth of some rows is the median at so many instants, so that a burst at one does not decide it.
    private const int Soundings = 5;

    // About what a Node takes on a 64-bit runtime.
    private const int NodeBytes = 96;

    private readonly int _bound;
    private readonly int _depth;
    private readonly Comparison<TRow> _order;
    private readonly StoreBuilder _build;
    private Node? _root;
    private int _largest;

    /// <param name="rows">Reordered, and not kept.</param>
    /// <param name="bound">
    /// The node bound: so few rows are not divided further, but share a bucket with no centre.
    /// </param>
    /// <param name="depth">
    /// Where more rows than this cover a typical instant, the bound grows in proportion: a query meets that many in
    /// any case, and every centre would take that many away into one more node to visit.
    /// </param>
    /// <param name="order">The order in which a store wants its rows.</param>
    /// <param name="build">Makes a store.</param>
    public Backbone(TRow[] rows, int bound, int depth, Comparison<TRow> order, StoreBuilder build)
    {
        (_bound, _depth, _order, _build) = (bound, depth, order, build);
        _root = Build(rows);
        _largest = rows.Length;
    }

    public delegate TStore StoreBuilder(ReadOnlySpan<TRow> rows);

    public Node? Root => _root;

    public int Count => Root?.Size ?? 0;

    public long Bytes => BytesOf(Root);

    public void Add(in TRow row)
    {
        (Interval stretch, TKey key) = (Stretch(row), row.Key);
        _largest = Math.Max(_largest, Count + 1);
        ref Node? link = ref _root;
        for (Node? node = link; node is not null; node = link)
        {
            int direction = node.Centre.HasValue ? Direction(stretch, node.Centre.GetValueOrDefault()) : 0;
            if (direction == 0)
            {
                if (node.Centre is null && node.Size >= 2L * Math.Max(_bound, node.FirstSize))
                {
                    break;
                }

                node.Include(1, key, key);
                node.Times = node.Times.With(row.Start, row.End);
                node.Store.Add(row);
                return;
            }

            // Lopsided, by the AITTI paper's λ of three quarters.
            ref Node? child = ref node.Child(direction);
            if (child is not null && 4L * child.Size > 3L * node.Size)
            {
                break;
            }

            node.Include(1, key, key);
            link = ref child;
        }

        Rebuild(ref link, new(in row));
    }

    public bool Remove(in TRow row)
    {
        // Most rows are found, so the sizes are lowered on the way down, and restored if this one is not.
        if (Resize(Stretch(row), -1)?.Store.Remove(row) != true)
        {
            Resize(Stretch(row), 1);
            return false;
        }

        // Emptied nodes stay until half the rows have gone.
        if (Count <= _largest / 2)
        {
            Rebuild(ref _root, []);
            _largest = Count;
        }

        return true;
    }

    private static long BytesOf(Node? node) =>
        node is null ? 0 : NodeBytes + node.Store.Bytes + BytesOf(node.Left) + BytesOf(node.Right);

    /// <summary>How many of the rows cover a typical one's start.</summary>
    private static int Depth(ReadOnlySpan<TRow> rows)
    {
        Span<int> depths = stackalloc int[Soundings];
        for (int i = 0; i < Soundings; i++)
        {
            (long instant, int depth) = (rows[(int)((2L * i + 1) * rows.Length / (2 * Soundings))].Start, 0);
            foreach (TRow row in rows)
            {
                depth += row.Start <= instant & row.End >= instant ? 1 : 0;
            }

            depths[i] = depth;
        }

        depths.Sort();
        return depths[Soundings / 2];
    }

    /// <summary>-1 for a row that belongs to the left, 1 for one to the right, and 0 for one that stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Direction(Interval stretch, long centre) =>
        Unsafe.BitCast<bool, byte>(stretch.Start > centre) - Unsafe.BitCast<bool, byte>(stretch.End < centre);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Stretch(in TRow row) => new(Math.Min(row.Start, row.End), Math.Max(row.Start, row.End));

    /// <summary>
    /// Changes the sizes on a row's path, and returns the node at its end. That is null if the path leaves the tree.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Node? Resize(Interval stretch, int rows)
    {
        Node? node = _root;
        for (; node is not null; node = node.Child(Direction(stretch, node.Centre.GetValueOrDefault())))
        {
            node.Size += rows;
            if (node.Centre is not long centre || Direction(stretch, centre) == 0)
            {
                break;
            }
        }

        return node;
    }

    private void Rebuild(ref Node? link, ReadOnlySpan<TRow> added)
    {
        List<TRow> rows = new((link?.Size ?? 0) + added.Length);
        rows.AddRange(added);
        Gather(link);
        link = Build(CollectionsMarshal.AsSpan(rows));

        void Gather(Node? node)
        {
            for (; node is not null; node = node.Right)
            {
                node.Store.CopyTo(rows);
                Gather(node.Left);
            }
        }
    }

    private Node? Build(Span<TRow> rows)
    {
        rows.Sort(_order);
        bool divided = rows.Length > _bound;
        return Divide(rows, divided ? new TRow[rows.Length] : [], divided ? new long[rows.Length] : []);
    }

    /// <summary>
    /// The centre is the median of the lower ends, so each child gets at most half. Dividing keeps the rows' order.
    /// </summary>
    // Disables on-stack replacement (OSR). On .NET 10, a garbage collection in this method's OSR code crashed the
    // process. Forced OSR and collections reproduce that on neither 10.0 nor 11.0, so a fix in 11 is unconfirmed.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Node? Divide(Span<TRow> rows, Span<TRow> spare, Span<long> lows)
    {
        if (rows.Length <= _bound || rows.Length <= (long)_bound * Depth(rows) / _depth)
        {
            return rows.IsEmpty ? null : new Node(null, rows, _build(rows), null, null);
        }

        for (int i = 0; i < rows.Length; i++)
        {
            lows[i] = Stretch(rows[i]).Start;
        }

        long centre = Median.Of(lows[..rows.Length]);
        Span<int> next = [0, 0, 0];
        foreach (ref readonly TRow row in rows)
        {
            next[Direction(Stretch(row), centre) + 1]++;
        }

        (int left, int right) = (next[0], next[0] + next[1]);
        (next[0], next[1], next[2]) = (0, left, right);
        foreach (ref readonly TRow row in rows)
        {
            spare[next[Direction(Stretch(row), centre) + 1]++] = row;
        }

        // The two buffers change roles at each level.
        return new Node(
            centre,
            spare[left..right],
            _build(spare[left..right]),
            Divide(spare[..left], rows[..left], lows),
            Divide(spare[right..rows.Length], rows[right..], lows));
    }

    internal sealed class Node
    {
        private Children _children;

        /// <summary>Some row must be held.</summary>
        public Node(long? centre, ReadOnlySpan<TRow> held, TStore store, Node? left, Node? right)
        {
            (Centre, Store, Times, _children[0], _children[1]) = (centre, store, Extent.Of(held), left, right);
            MinKey = MaxKey = held[0].Key;
            foreach (TRow row in held)
            {
                Include(1, row.Key, row.Key);
            }

            foreach (Node? child in _children)
            {
                if (child is not null)
                {
                    Include(child.Size, child.MinKey, child.MaxKey);
                }
            }

            FirstSize = Size;
        }

        /// <summary>Null for a bucket, which has no children.</summary>
        public long? Centre { get; }

        public TStore Store { get; }

        public Node? Left => _children[0];

        public Node? Right => _children[1];

        /// <summary>Of the rows in the store.</summary>
        public Extent Times { get; set; }

        /// <summary>The rows of the whole subtree.</summary>
        public int Size { get; set; }

        public int FirstSize { get; }

        /// <summary>Limits on the subtree's keys. A removal leaves them loose.</summary>
        public TKey MinKey { get; private set; }

        public TKey MaxKey { get; private set; }

        /// <summary>The right child for 1 and else the left. A branch here would be a coin toss.</summary>
        public ref Node? Child(int direction) => ref _children[(direction + 1) >> 1];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Include(int rows, TKey min, TKey max)
        {
            if (Order.Less(min, MinKey))
            {
                MinKey = min;
            }

            if (Order.Less(MaxKey, max))
            {
                MaxKey = max;
            }

            Size += rows;
        }
    }

    [InlineArray(2)]
    private struct Children
    {
        private Node? _left;
    }
}
