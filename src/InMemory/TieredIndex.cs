using TemporalSql.Core;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory;

/// <summary>
/// An immutable index over the leading rows of append-only columns: a few HINTs of falling size.
/// Rows past <see cref="Covered"/> are scanned. The columns must be padded for the kernels.
/// </summary>
internal sealed class TieredIndex
{
    /// <summary>Scanning this many rows costs about as much as searching one more tier.</summary>
    public const int TailLimit = 512;

    // A tier is left alone once it is this many times the rows after it. More means fewer tiers and more rebuilding.
    private const long TierRatio = 8;

    // The tail is scanned so many rows at a time, which must fit in a ReportBuffer.
    private const int Chunk = 256;
    private static readonly int[] Offsets = [.. Enumerable.Range(0, Chunk + BoxFilter.Padding)];

    private readonly HintIndex[] _tiers;

    private TieredIndex(HintIndex[] tiers)
    {
        _tiers = tiers;
        Covered = tiers.Sum(tier => tier.Count);
        Bytes = tiers.Sum(tier => tier.Bytes);
    }

    public static TieredIndex Empty { get; } = new([]);

    public int Covered { get; }

    /// <summary>The rows of the first tier. Those after them are the delta.</summary>
    public int Base => _tiers.Length == 0 ? 0 : _tiers[0].Count;

    public long Bytes { get; }

    /// <summary>
    /// Covers all rows, by rebuilding the tail together with every tier that is not far larger, but never the first.
    /// </summary>
    public TieredIndex Extend(long[] starts, long[] ends, int rows)
    {
        int kept = _tiers.Length, from = Covered;
        while (kept > 1 && _tiers[kept - 1].Count <= TierRatio * (rows - from))
        {
            from -= _tiers[--kept].Count;
        }

        return from == rows && kept > 0
            ? this
            : new([.. _tiers[..kept], new HintIndex(starts.AsSpan(from..rows), ends.AsSpan(from..rows))]);
    }

    public int Count(long[] starts, long[] ends, int rows, in EndpointBox box)
    {
        if (box.IsEmpty)
        {
            return 0;
        }

        int count = rows > Covered ? BoxFilter.Count(ref starts[Covered], ref ends[Covered], rows - Covered, box) : 0;
        foreach (HintIndex tier in _tiers)
        {
            count += tier.CountIn(box);
        }

        return count;
    }

    public void Search<TSink>(long[] starts, long[] ends, int rows, in EndpointBox box, bool onlyDelta, ref TSink sink)
        where TSink : struct, ITierSink
    {
        sink.FirstRow = onlyDelta ? Base : 0;
        foreach (HintIndex tier in _tiers.AsSpan(onlyDelta ? 1 : 0))
        {
            tier.Search(box, ref sink);
            sink.FirstRow += tier.Count;
        }

        Scan(starts, ends, Covered, rows, box, ref sink);
    }

    /// <summary>Searches the rows in [from, rows) with no index.</summary>
    public static void Scan<TSink>(long[] starts, long[] ends, int from, int rows, in EndpointBox box, ref TSink sink)
        where TSink : struct, ITierSink
    {
        int[] found = ReportBuffer.Take();
        for (; from < rows && !box.IsEmpty; from += Chunk)
        {
            int length = Math.Min(Chunk, rows - from);
            int count = BoxFilter.Select(ref starts[from], ref ends[from], ref Offsets[0], length, box, ref found[0]);
            sink.FirstRow = from;
            if (count > 0 && !sink.Accept(found.AsSpan(0, count)))
            {
                break;
            }
        }

        ReportBuffer.Return(found);
    }
}

/// <summary>A sink whose row numbers are relative to <see cref="FirstRow"/>.</summary>
internal interface ITierSink : IRowSink
{
    int FirstRow { get; set; }
}
