using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TemporalSql.Benchmarks.Papers.Aitti;

/// <summary>An entry of a B-tree on two columns and one bound, which carries the id and the other bound.</summary>
internal readonly record struct Entry(long Columns, int Bound, int Id, int Other) : IComparable<Entry>
{
    public static Entry Of(int first, int second, int bound, int id = -1, int other = 0) =>
        new(((long)first << 32) + second, bound, id, other);

    public int First => (int)(Columns >> 32);

    public int Second => (int)Columns;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CompareTo(Entry other) =>
        Columns != other.Columns ? (Columns < other.Columns ? -1 : 1)
        : Bound != other.Bound ? Bound - other.Bound
        : Id - other.Id;
}

/// <summary>A B+ tree of two levels: leaves under one root, which a few million rows leave small.</summary>
internal sealed class BTree
{
    private const int LeafRoom = 128, LeafFill = 112;

    // Leaf i + 1 holds the entries above separator i.
    private readonly List<Entry> _separators;
    private readonly List<List<Entry>> _leaves;

    public BTree(Entry[] entries)
    {
        Array.Sort(entries);
        _leaves = [.. entries.Chunk(LeafFill).Select(chunk => Leaf(chunk))];
        _separators = [.. _leaves.SkipLast(1).Select(leaf => leaf[^1])];
    }

    public void Add(Entry entry)
    {
        (int place, int slot) = Find(entry);
        List<Entry> leaf = _leaves[place];
        leaf.Insert(slot, entry);
        if (leaf.Count == LeafRoom)
        {
            _leaves.Insert(place + 1, Leaf(CollectionsMarshal.AsSpan(leaf)[(LeafRoom / 2)..]));
            leaf.RemoveRange(LeafRoom / 2, LeafRoom / 2);
            _separators.Insert(place, leaf[^1]);
        }
    }

    public void Remove(Entry entry)
    {
        (int place, int slot) = Find(entry);
        _leaves[place].RemoveAt(slot);
    }

    /// <summary>The entries of one leaf from the first that is not below a key. Empty only if there is none.</summary>
    public ReadOnlySpan<Entry> Seek(Entry key, out int leaf)
    {
        (leaf, int slot) = Find(key);
        return slot < _leaves[leaf].Count ? CollectionsMarshal.AsSpan(_leaves[leaf])[slot..] : Next(ref leaf);
    }

    /// <summary>The entries of the next leaf that has any.</summary>
    public ReadOnlySpan<Entry> Next(scoped ref int leaf)
    {
        do
        {
            leaf++;
        }
        while (leaf < _leaves.Count && _leaves[leaf].Count == 0);
        return leaf < _leaves.Count ? CollectionsMarshal.AsSpan(_leaves[leaf]) : [];
    }

    private static List<Entry> Leaf(ReadOnlySpan<Entry> entries)
    {
        List<Entry> leaf = new(LeafRoom);
        leaf.AddRange(entries);
        return leaf;
    }

    private (int Leaf, int Slot) Find(Entry key)
    {
        int leaf = Bisect.Below<Entry>(CollectionsMarshal.AsSpan(_separators), key);
        return (leaf, Bisect.Below<Entry>(CollectionsMarshal.AsSpan(_leaves[leaf]), key));
    }
}
