using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TemporalSql.InMemory.Kernels;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.Aitti;

/// <summary>
/// The rows of one AITTI node, in the paper's "range index on horizontal segments": a B+ tree on the value, which also
/// bounds time. Its leaves are so large that one root holds them all.
/// </summary>
internal sealed class Rish<T> : INodeStore<AittiRow<T>>
    where T : struct, IComparable<T>
{
    // About what this object and its list take on a 64-bit runtime.
    private const int OwnBytes = 80;

    private readonly List<Entry> _root = [];

    /// <param name="rows">In their order.</param>
    public Rish(ReadOnlySpan<AittiRow<T>> rows) => Insert(0, rows);

    public long Bytes => OwnBytes + _root.Sum(entry => Unsafe.SizeOf<Entry>() + entry.Leaf.Bytes);

    /// <summary>The entries from the first that reaches a value.</summary>
    public ReadOnlySpan<Entry> From(T value)
    {
        ReadOnlySpan<Entry> root = CollectionsMarshal.AsSpan(_root);
        int first = 0;
        for (int length = root.Length; length > 0; length >>= 1)
        {
            first += Order.Step(length, Order.Less(root[first + (length >> 1)].Greatest, value));
        }

        return root[first..];
    }

    public void Add(in AittiRow<T> row)
    {
        Span<Entry> root = CollectionsMarshal.AsSpan(_root);
        int before = LastUpTo(row), at = Math.Max(0, before);
        if (root.IsEmpty || root[at].Leaf.IsFull)
        {
            Remake(at, row);
            return;
        }

        ref Entry entry = ref root[at];
        if (before < 0)
        {
            entry.First = row;
        }

        entry.Greatest = Order.Less(entry.Greatest, row.Key) ? row.Key : entry.Greatest;
        entry.Times = entry.Times.With(row.Start, row.End);
        entry.Leaf.Add(row);
    }

    /// <summary>
    /// An emptied leaf is dropped. Bounds are left loose, since the backbone rebuilds all when half the rows have gone.
    /// </summary>
    public bool Remove(in AittiRow<T> row)
    {
        for (int at = LastUpTo(row); at >= 0; at--)
        {
            RishLeaf<T> leaf = _root[at].Leaf;
            Prefetch.Head(leaf, RishLeaf<T>.BytesThroughByTime);
            if (leaf.Remove(row))
            {
                if (leaf.Count == 0)
                {
                    _root.RemoveAt(at);
                }

                return true;
            }

            // Only copies of a leaf's first row can lie in the leaf before.
            if (AittiRow<T>.Compare(_root[at].First, row) != 0)
            {
                break;
            }
        }

        return false;
    }

    public void CopyTo(List<AittiRow<T>> rows) => _root.ForEach(entry => entry.Leaf.CopyTo(rows));

    /// <summary>Makes a leaf again with one more row, as two if it has grown large.</summary>
    private void Remake(int at, in AittiRow<T> row)
    {
        List<AittiRow<T>> rows = [row];
        if (at < _root.Count)
        {
            _root[at].Leaf.CopyTo(rows);
            _root.RemoveAt(at);
        }

        rows.Sort(AittiRow<T>.Compare);
        Insert(at, CollectionsMarshal.AsSpan(rows));
    }

    /// <summary>
    /// Cuts sorted rows into leaves of about equal size. A cut moves back to where the value changes, if that is near,
    /// so that an equality reads fewer leaves and tests fewer values.
    /// </summary>
    private void Insert(int at, ReadOnlySpan<AittiRow<T>> rows)
    {
        while (!rows.IsEmpty)
        {
            int even = rows.Length / ((rows.Length - 1) / RishLeaf<T>.MostRows + 1), cut = even;
            while (cut < rows.Length && cut > even / 2 && rows[cut].Key.CompareTo(rows[cut - 1].Key) == 0)
            {
                cut--;
            }

            cut = cut > even / 2 ? cut : even;
            _root.Insert(at++, new(rows[..cut]));
            rows = rows[cut..];
        }
    }

    /// <summary>The last entry whose first row is not after this one, or -1.</summary>
    private int LastUpTo(in AittiRow<T> row)
    {
        ReadOnlySpan<Entry> root = CollectionsMarshal.AsSpan(_root);
        int past = 0;
        for (int length = root.Length; length > 0; length >>= 1)
        {
            past += Order.Step(length, !row.Precedes(in root[past + (length >> 1)].First));
        }

        return past - 1;
    }

    /// <summary>A leaf, whose rows lie from First to the next entry's, with no value above Greatest.</summary>
    internal struct Entry(ReadOnlySpan<AittiRow<T>> rows)
    {
        public readonly RishLeaf<T> Leaf = new(rows);
        public AittiRow<T> First = rows[0];
        public T Greatest = rows[^1].Key;
        public Extent Times = Extent.Of(rows);
    }
}
