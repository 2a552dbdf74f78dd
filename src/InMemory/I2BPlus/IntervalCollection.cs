using System.Collections;
using TemporalSql.InMemory;
using TemporalSql.InMemory.I2BPlus;

namespace TemporalSql;

/// <summary>
/// A mutable collection of closed intervals, held in an I2B+ tree. Adding, removing and Contains take logarithmic time.
/// It may hold equal items, and enumerates in order of start. Like List, it allows many readers or one writer.
/// </summary>
/// <typeparam name="T">
/// What an interval stands for. Its equality and hash code must not change while it is held.
/// </typeparam>
public sealed class IntervalCollection<T> : ICollection<Interval<T>>, IReadOnlyCollection<Interval<T>>
{
    // A tag is the item's hash above a serial number, so equal items lie together and each has a key of its own.
    private const int SerialBits = 39;

    private PieceTree _tree;
    private long _serial;
    private int _version;

    /// <summary>Creates an empty collection.</summary>
    /// <param name="order">The most entries in a node, from 4 to 1024.</param>
    /// <param name="alpha">
    /// How far an interval may outlast its leaf's others before it is cut in two, from 0 to below 1. Lower values cut
    /// sooner and take more space, but 0 never cuts. Queries read least near the default.
    /// </param>
    public IntervalCollection(int order = PieceTree.DefaultOrder, double alpha = PieceTree.DefaultAlpha)
    {
        Order = order is >= 4 and <= 1024
            ? order
            : throw new ArgumentOutOfRangeException(nameof(order), order, "Pass an order from 4 to 1024.");
        Alpha = alpha is >= 0 and < 1
            ? alpha
            : throw new ArgumentOutOfRangeException(
                nameof(alpha), alpha, "Pass an alpha that is at least 0 and below 1.");
        _tree = new(order, alpha, []);
    }

    /// <summary>Creates a collection of the given items.</summary>
    public IntervalCollection(IEnumerable<Interval<T>> items)
        : this()
    {
        foreach (Interval<T> item in items ?? throw new ArgumentNullException(nameof(items)))
        {
            Add(item);
        }
    }

    /// <inheritdoc cref="ICollection{T}.Count" />
    public int Count { get; private set; }

    /// <summary>The most entries in a node.</summary>
    internal int Order { get; }

    /// <summary>The factor that governs time splits.</summary>
    internal double Alpha { get; }

    bool ICollection<Interval<T>>.IsReadOnly => false;

    internal I2BNode Root => _tree.Root;

    /// <summary>
    /// Adds an interval. One that ends before it starts is held too, and found just when the plain predicate says so.
    /// </summary>
    public void Add(long start, long end, T value) => Add(new Interval<T>(start, end, value));

    /// <inheritdoc />
    public void Add(Interval<T> item)
    {
        long tag = FirstTag(item) | (_serial++ & ((1L << SerialBits) - 1));
        (Count, _version) = (Count + 1, _version + 1);
        _tree.Add(new(item.Start, tag, item.End, new Record(item)));
    }

    /// <summary>Removes one interval that equals this, and returns whether there was one.</summary>
    public bool Remove(long start, long end, T value) => Remove(new Interval<T>(start, end, value));

    /// <inheritdoc />
    public bool Remove(Interval<T> item)
    {
        if (Locate(item) is not (I2BNode leaf, int at))
        {
            return false;
        }

        (Count, _version) = (Count - 1, _version + 1);
        _tree.Remove(leaf, at, item.End);
        return true;
    }

    /// <inheritdoc />
    public bool Contains(Interval<T> item) => Locate(item) is not null;

    /// <inheritdoc />
    public void Clear() => (_tree, Count, _version) = (new(Order, Alpha, []), 0, _version + 1);

    /// <summary>
    /// The intervals with start ≤ to and end ≥ from, each once and as it was added. Later changes do not affect the
    /// list.
    /// </summary>
    /// <exception cref="ArgumentException"><paramref name="from"/> is after <paramref name="to"/>.</exception>
    public IReadOnlyList<Interval<T>> Overlapping(long from, long to)
    {
        Require.Window(from, to);
        Finder finder = new([]);
        _tree.Search(from, to, ref finder);
        return finder.Found!;
    }

    /// <summary>The intervals that hold an instant.</summary>
    public IReadOnlyList<Interval<T>> At(long instant) => Overlapping(instant, instant);

    /// <summary>Whether any interval overlaps the window. Stops at the first.</summary>
    /// <exception cref="ArgumentException"><paramref name="from"/> is after <paramref name="to"/>.</exception>
    public bool AnyOverlapping(long from, long to)
    {
        Require.Window(from, to);
        Finder finder = new(null);
        return !_tree.Search(from, to, ref finder);
    }

    /// <inheritdoc />
    public void CopyTo(Interval<T>[] array, int arrayIndex)
    {
        Require.Room(array, arrayIndex, Count);
        foreach (Interval<T> item in this)
        {
            array[arrayIndex++] = item;
        }
    }

    /// <inheritdoc />
    public IEnumerator<Interval<T>> GetEnumerator() => Enumerate(_version);

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static long FirstTag(Interval<T> item) =>
        (long)((uint)HashCode.Combine(item.End, item.Value) >> 8) << SerialBits;

    private IEnumerator<Interval<T>> Enumerate(int version)
    {
        void Check()
        {
            if (version != _version)
            {
                throw new InvalidOperationException(
                    "The collection changed while it was being enumerated. Enumerate a copy.");
            }
        }

        Check();
        for (I2BNode? leaf = _tree.Find(long.MinValue, -1).Leaf; leaf is not null; leaf = leaf.Next)
        {
            for (int i = 0; i < leaf.Count; i++)
            {
                if (leaf.Entries[i] is { Item: Record record } piece && piece.Start == record.Start)
                {
                    yield return record.Item;
                    Check();
                }
            }
        }
    }

    private (I2BNode Leaf, int At)? Locate(Interval<T> item)
    {
        long tag = FirstTag(item);
        for ((I2BNode? leaf, int at) = _tree.Find(item.Start, tag - 1); leaf is not null; (leaf, at) = (leaf.Next, 0))
        {
            for (; at < leaf.Count; at++)
            {
                I2BEntry entry = leaf.Entries[at];
                if (entry.Start != item.Start || entry.Tag >> SerialBits != tag >> SerialBits)
                {
                    return null;
                }

                if (((Record)entry.Item!).Item == item)
                {
                    return (leaf, at);
                }
            }
        }

        return null;
    }

    /// <summary>With no list, it stops at the first match.</summary>
    private readonly record struct Finder(List<Interval<T>>? Found) : IPieceReader
    {
        public bool Take(in I2BEntry piece)
        {
            Found?.Add(((Record)piece.Item!).Item);
            return Found is not null;
        }
    }

    private sealed class Record(Interval<T> item) : Whole(item.Start)
    {
        private readonly long _end = item.End;
        private readonly T _value = item.Value;

        public Interval<T> Item => new(Start, _end, _value);
    }
}
