using System.Numerics;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.I2BPlus;

/// <summary>
/// Where a time split cuts the pieces of one leaf. Past the median end most of the leaf is over, yet its longest piece
/// still draws searches into it. So the cut comes at least a margin later, and the margin grows with alpha.
/// </summary>
/// <remarks>
/// A remainder that lands among short pieces only moves the trouble there. The cut is therefore at the roundest number
/// in its range, which neighbouring leaves agree on: their remainders start together and fill leaves of their own.
/// </remarks>
internal readonly struct SplitPoints
{
    // With this the default alpha of 0.2 makes the margin half the leaf's reach, from its first start to its median
    // end. That spares the paper's lengths of 1,095 ± 200, which are too alike to gain by a cut.
    private const int ReachesPerOdds = 2;

    // The range ends so many margins past the median. A wider one holds rounder numbers, but leaves more uncut. Of 2, 4
    // and 8, this made searches read the fewest leaves when one row in ten or in fifty was long.
    private const int Margins = 4;

    private readonly long _median;
    private readonly Int128 _margin;

    public SplitPoints(ReadOnlySpan<I2BEntry> leaf, double alpha)
    {
        Span<long> ends = stackalloc long[leaf.Length];
        for (int i = 0; i < ends.Length; i++)
        {
            ends[i] = Math.Max(leaf[i].Start, leaf[i].End);
        }

        _median = Median.Of(ends);
        double reach = (ulong)(_median - leaf[0].Start) + 1.0;
        _margin = (Int128)Math.Ceiling(reach * ReachesPerOdds * alpha / (1 - alpha));
    }

    /// <summary>A first test, which needs only the leaf's own entry.</summary>
    public bool MayCut(in I2BEntry piece) => piece.End > _median + _margin;

    /// <summary>Where the remainder of one of the leaf's pieces starts, or null if it stays whole.</summary>
    public long? Within(in I2BEntry piece)
    {
        // At least half of what was cut off before, so that an interval's pieces grow geometrically.
        Int128 margin = Int128.Max(_margin, ((Int128)piece.Start - piece.Origin) / 2);
        if (piece.End <= _median + margin)
        {
            return null;
        }

        long point = Roundest((long)(_median + margin), long.CreateSaturating(_median + Margins * margin));
        return piece.Start < point && point <= piece.End ? point : null;
    }

    /// <summary>The number in (after, last] that ends in the most zero bits.</summary>
    private static long Roundest(long after, long last) => last & (-1L << BitOperations.Log2((ulong)(after ^ last)));
}
