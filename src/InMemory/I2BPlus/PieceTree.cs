namespace TemporalSql.InMemory.I2BPlus;

/// <summary>What a search does with the intervals that it finds.</summary>
internal interface IPieceReader
{
    /// <summary>Takes an interval's first piece in the window, and returns whether to go on.</summary>
    bool Take(in I2BEntry piece);
}

/// <summary>
/// Intervals in an I2B+ tree, which time splits cut into pieces. Each later piece starts just after the one before it,
/// under the same tag.
/// </summary>
internal sealed class PieceTree
{
    public const int DefaultOrder = 32;
    public const double DefaultAlpha = 0.2;

    private readonly Queue<I2BEntry> _pending = [];
    private readonly Action<I2BNode> _timeSplit;
    private readonly I2BTree _tree;
    private readonly double _alpha;
    private long _latestStart;

    /// <param name="order">The most entries in a node.</param>
    /// <param name="alpha">See <see cref="SplitPoints"/>; 0 never cuts.</param>
    /// <param name="intervals">The first ones, in order of start. They stay whole until their leaf changes.</param>
    public PieceTree(int order, double alpha, ReadOnlySpan<I2BEntry> intervals)
    {
        (_tree, _alpha, _timeSplit) = (new(order, intervals), alpha, TimeSplit);
        _latestStart = intervals.IsEmpty ? long.MinValue : intervals[^1].Start;
    }

    public I2BNode Root => _tree.Root;

    /// <inheritdoc cref="I2BTree.Find" />
    public (I2BNode Leaf, int Position) Find(long start, long tag) => _tree.Find(start, tag);

    public void Add(I2BEntry interval)
    {
        _latestStart = Math.Max(_latestStart, interval.Start);
        _pending.Enqueue(interval);
        while (_pending.TryDequeue(out I2BEntry piece))
        {
            _tree.Insert(piece, _timeSplit);
        }
    }

    /// <summary>Removes all of an interval, given its first piece and its end.</summary>
    public void Remove(I2BNode leaf, int at, long end)
    {
        while (true)
        {
            I2BEntry piece = leaf.Entries[at];
            _tree.RemoveAt(leaf, at);
            if (piece.End == end)
            {
                return;
            }

            (leaf, at) = _tree.Find(piece.End + 1, piece.Tag);
            at--;
        }
    }

    /// <summary>Finds each interval in a window, which is not reversed. Returns false if the reader stopped.</summary>
    public bool Search<TReader>(long from, long to, ref TReader reader)
        where TReader : struct, IPieceReader => Search(_tree.Root, from, to, ref reader);

    private static bool Search<TReader>(I2BNode node, long from, long to, ref TReader reader)
        where TReader : struct, IPieceReader
    {
        foreach (ref I2BEntry entry in node.Entries)
        {
            if (entry.Start > to)
            {
                break;
            }

            if (entry.End < from)
            {
                continue;
            }

            bool goesOn = node.IsLeaf
                ? (entry.Start > from && entry.Start != entry.Origin) || reader.Take(entry)
                : Search((I2BNode)entry.Item!, from, to, ref reader);
            if (!goesOn)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Ends each of a leaf's pieces before its split point, and queues the rest to be inserted.</summary>
    private void TimeSplit(I2BNode leaf)
    {
        if (_alpha == 0)
        {
            return;
        }

        SplitPoints points = new(leaf.Entries, _alpha);
        foreach (ref I2BEntry piece in leaf.Entries)
        {
            // Past the latest start there are only remainders, and an open interval would be cut on to the end of time.
            if (piece.Start <= _latestStart && points.MayCut(piece) && points.Within(piece) is long point)
            {
                _pending.Enqueue(piece with { Start = point, Item = piece.Item ?? new Whole(piece.Start) });
                piece.End = point - 1;
            }
        }
    }
}
