namespace TemporalSql.InMemory.I2BPlus;

/// <summary>
/// A leaf's entry is a piece of an interval, and its item the <see cref="Whole"/>, which a first piece may do without.
/// An inner entry is a child with its first key and greatest end. The key is (start, tag); the tag tells apart
/// intervals with one start.
/// </summary>
internal record struct I2BEntry(long Start, long Tag, long End, object? Item)
{
    /// <summary>The start of the interval that this is a piece of.</summary>
    public readonly long Origin => ((Whole?)Item)?.Start ?? Start;

    public readonly bool IsAtMost(long start, long tag) => Start < start || (Start == start && Tag <= tag);
}

/// <summary>An interval as it was added, which its pieces point to.</summary>
internal class Whole(long start)
{
    public long Start { get; } = start;
}

/// <summary>
/// A node of the I2B+ tree. Its improvement on the IB+ tree is that every level is linked both ways, across parents
/// too.
/// </summary>
internal sealed class I2BNode(int order, bool isLeaf)
{
    // One more than the order, for the entry that causes a split.
    private readonly I2BEntry[] _entries = new I2BEntry[order + 1];

    public bool IsLeaf { get; } = isLeaf;

    public int Count { get; private set; }

    public Span<I2BEntry> Entries => _entries.AsSpan(0, Count);

    public I2BNode? Parent { get; set; }

    public I2BNode? Previous { get; set; }

    public I2BNode? Next { get; set; }

    /// <summary>This node as its parent lists it.</summary>
    public I2BEntry Summary()
    {
        long end = long.MinValue;
        foreach (ref I2BEntry entry in Entries)
        {
            end = Math.Max(end, entry.End);
        }

        return _entries[0] with { End = end, Item = this };
    }

    public int CountAtMost(long start, long tag)
    {
        int count = 0;
        while (count < Count && _entries[count].IsAtMost(start, tag))
        {
            count++;
        }

        return count;
    }

    public int IndexOf(I2BNode child)
    {
        int at = 0;
        while (_entries[at].Item != child)
        {
            at++;
        }

        return at;
    }

    public void Insert(int at, params ReadOnlySpan<I2BEntry> entries)
    {
        Entries[at..].CopyTo(_entries.AsSpan(at + entries.Length));
        entries.CopyTo(_entries.AsSpan(at));
        Count += entries.Length;
        foreach (I2BEntry entry in IsLeaf ? [] : entries)
        {
            ((I2BNode)entry.Item!).Parent = this;
        }
    }

    public void RemoveAt(int at, int count = 1)
    {
        Entries[(at + count)..].CopyTo(_entries.AsSpan(at));
        Entries[^count..].Clear();
        Count -= count;
    }

    public void MoveTo(I2BNode target, int at, int count, int targetAt)
    {
        target.Insert(targetAt, Entries.Slice(at, count));
        RemoveAt(at, count);
    }
}
