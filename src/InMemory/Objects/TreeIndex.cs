using TemporalSql.Core;
using TemporalSql.InMemory.I2BPlus;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Objects;

/// <summary>
/// As <see cref="TieredIndex"/>, on an I2B+ tree in which a row's tag is its number. Later indexes share the tree, but
/// only add later rows to it, so what this one answers never changes.
/// </summary>
internal sealed record TreeIndex
{
    /// <summary>Rows go into the tree so many at a time, since scanning so few costs next to nothing.</summary>
    public const int TailLimit = 64;

    // Copies of this record share both the tree and its lock.
    private readonly PieceTree _tree;
    private readonly Lock _treeLock = new();

    public TreeIndex(long[] starts, long[] ends, int rows)
    {
        (long[] sorted, int[] order) = (starts[..rows], [.. Enumerable.Range(0, rows)]);
        new RadixSort<long>().Sort(sorted, order);
        I2BEntry[] entries = new I2BEntry[rows];
        for (int i = 0; i < rows; i++)
        {
            entries[i] = new(sorted[i], order[i], ends[order[i]], null);
        }

        (_tree, Covered) = (new(PieceTree.DefaultOrder, PieceTree.DefaultAlpha, entries), rows);
    }

    public int Covered { get; private init; }

    /// <summary>Covers all rows. Only the newest index may be extended, by one thread.</summary>
    public TreeIndex Extend(long[] starts, long[] ends, int rows)
    {
        lock (_treeLock)
        {
            for (int row = Covered; row < rows; row++)
            {
                _tree.Add(new(starts[row], row, ends[row], null));
            }
        }

        return this with { Covered = rows };
    }

    /// <summary>Adds the covered rows in a box, which limits only how late they start and how early they end.</summary>
    public void Search(long[] ends, in EndpointBox box, RowBuffer found)
    {
        Reader reader = new(ends, Covered, box.EndMin, found);
        lock (_treeLock)
        {
            _tree.Search(Math.Min(box.EndMin, box.StartMax), box.StartMax, ref reader);
        }
    }

    /// <summary>A row may have to end after it must start, and then no one piece of it need do both.</summary>
    private readonly struct Reader(long[] ends, int covered, long earliestEnd, RowBuffer found) : IPieceReader
    {
        public bool Take(in I2BEntry piece)
        {
            if (piece.Tag < covered && (piece.End >= earliestEnd || ends[piece.Tag] >= earliestEnd))
            {
                found.Append(1)[0] = (int)piece.Tag;
            }

            return true;
        }
    }
}
