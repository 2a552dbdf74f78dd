using System.Numerics;
using System.Runtime.CompilerServices;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Trees;

/// <summary>
/// A span of time cut into equal cells, whose width is a power of two. The first and last cells also hold all time
/// outside the span, so a later point never has an earlier cell. The default value is one cell.
/// </summary>
internal readonly struct Scale
{
    // Enough rows to show where the bulk lies, and few enough to sort at every rebuild.
    private const int SampledRows = 16;

    // The open bound and one sentinel, such as the year 9999, at each end.
    private const int Outliers = 2;

    // The bulk reaches at most so many times the sample's span beyond it, which takes in the tail of most lengths.
    private const int Reach = 8;

    // Of sorted values, one in so many at either end is left out of the bulk.
    private const int ValuesPerOutlier = 256;

    private readonly long _origin;
    private readonly int _shift;

    /// <param name="span">Not reversed.</param>
    /// <param name="mostCells">At least 2. More than half as many are made, unless the span has fewer points.</param>
    public Scale(Interval span, int mostCells)
    {
        ulong width = (ulong)(span.End - span.Start), least = width / (ulong)mostCells;
        (_origin, _shift) = (span.Start, least == 0 ? 0 : BitOperations.Log2(least) + 1);
        Last = (int)(width >> _shift);
    }

    public int Last { get; }

    /// <summary>For the bulk of some ascending values, in up to so many cells. Open ends are no part of it.</summary>
    public static Scale OfSorted(long[] sorted, int mostCells)
    {
        int first = Sorted.FirstAbove(sorted, 0, sorted.Length, long.MinValue + 1);
        int past = Sorted.FirstAtLeast(sorted, 0, sorted.Length, long.MaxValue - 1);
        int outliers = (past - first) / ValuesPerOutlier, low = first + outliers;
        return first < past && mostCells >= 2
            ? new(new(sorted[low], sorted[Math.Max(low, past - 2 - outliers)]), 1 << int.Log2(mostCells))
            : default;
    }

    /// <summary>The span of some rows, less any bounds so far out that they would crowd the rest together.</summary>
    public static Interval BulkOf<TRow>(ReadOnlySpan<TRow> rows)
        where TRow : struct, ITimedRow
    {
        Span<long> sample = stackalloc long[2 * SampledRows];
        for (int i = 0; i < SampledRows; i++)
        {
            TRow row = rows[(int)((long)i * rows.Length / SampledRows)];
            (sample[2 * i], sample[2 * i + 1]) = (row.Start, row.End);
        }

        // However many rows hold a sentinel, it is one distinct value.
        sample.Sort();
        int distinct = 1;
        foreach (long point in sample)
        {
            distinct += point > sample[distinct - 1] ? 1 : 0;
            sample[distinct - 1] = point;
        }

        int dropped = Math.Min(Outliers, distinct / 4);
        (Int128 low, Int128 high) = (sample[dropped], sample[distinct - 1 - dropped]);
        long floor = long.CreateSaturating(low - Reach * (high - low));
        long ceiling = long.CreateSaturating(high + Reach * (high - low));
        (long least, long greatest) = ((long)low, (long)high);
        foreach (TRow row in rows)
        {
            Take(row.Start);
            Take(row.End);
        }

        return new(least, greatest);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Take(long point)
        {
            least = point < least && point >= floor ? point : least;
            greatest = point > greatest && point <= ceiling ? point : greatest;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellOf(long point)
    {
        // Arithmetic in place of branches, whose outcomes would be coin tosses.
        ulong cell = (ulong)((point - _origin) & -Unsafe.BitCast<bool, byte>(point > _origin)) >> _shift;
        return Last + (((int)cell - Last) & -Unsafe.BitCast<bool, byte>(cell < (ulong)Last));
    }

    public long StartOf(int cell) => cell == 0 ? long.MinValue : _origin + ((long)cell << _shift);

    public long EndOf(int cell) => cell == Last ? long.MaxValue : StartOf(cell + 1) - 1;
}
