using System.Runtime.CompilerServices;
using TemporalSql.InMemory;
using TemporalSql.InMemory.Joins;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql;

/// <summary>Joins two sets of closed intervals: a pair matches if each starts by the other's end.</summary>
public static class IntervalJoin
{
    // The larger input is cut into pieces that are sorted in the processor's cache, unless the smaller is so large that
    // going through it for each piece would cost more.
    private const int LeastPiece = 32_768, PieceForEachSmallerRow = 2;

    // With fewer pieces than this, the workers could not share them evenly.
    private const long LeastPieces = 4;

    /// <summary>Joins by a forward-scan sweep on all cores. Rows are known by their positions.</summary>
    /// <param name="leftStarts">The left rows' starts.</param>
    /// <param name="leftEnds">Their ends.</param>
    /// <param name="rightStarts">The right rows' starts.</param>
    /// <param name="rightEnds">Their ends.</param>
    /// <param name="createSink">Called once for each worker.</param>
    /// <returns>The sinks, which between them have had every pair once.</returns>
    public static IReadOnlyList<TSink> Overlapping<TSink>(
        ReadOnlySpan<long> leftStarts,
        ReadOnlySpan<long> leftEnds,
        ReadOnlySpan<long> rightStarts,
        ReadOnlySpan<long> rightEnds,
        Func<TSink> createSink)
        where TSink : IPairSink
    {
        Require.SameLength(leftStarts.Length, leftEnds.Length);
        Require.SameLength(rightStarts.Length, rightEnds.Length);
        long smaller = Math.Min(leftStarts.Length, rightStarts.Length);
        long piece = Math.Max(LeastPiece, PieceForEachSmallerRow * smaller);
        if (Math.Max(leftStarts.Length, rightStarts.Length) < LeastPieces * piece)
        {
            return Sweep(new(leftStarts, leftEnds, []), new(rightStarts, rightEnds, []), createSink);
        }

        return leftStarts.Length > rightStarts.Length
            ? Stream(leftStarts, leftEnds, areLeft: true, (int)piece, new(rightStarts, rightEnds, []), createSink)
            : Stream(rightStarts, rightEnds, areLeft: false, (int)piece, new(leftStarts, leftEnds, []), createSink);
    }

    /// <summary>
    /// Each pair is found from the row that starts first, the left one on a tie. Its partners are the other input's
    /// rows that start within it, which lie together, so they go out as one span and workers need share nothing.
    /// </summary>
    internal static IReadOnlyList<TSink> Sweep<TSink>(JoinInput left, JoinInput right, Func<TSink> createSink)
        where TSink : IPairSink
    {
        int lefts = left.Regular;
        return Workers.Run(lefts + right.Regular, createSink, (from, to, ref sink) =>
        {
            Scan(left, from, Math.Min(to, lefts), right, isLeft: true, ref sink);
            Scan(right, Math.Max(0, from - lefts), to - lefts, left, isLeft: false, ref sink);
        });
    }

    /// <summary>Sweeps each piece of some rows against the other input, so that they are never sorted whole.</summary>
    internal static unsafe IReadOnlyList<TSink> Stream<TSink>(
        ReadOnlySpan<long> starts,
        ReadOnlySpan<long> ends,
        bool areLeft,
        int piece,
        JoinInput other,
        Func<TSink> createSink)
        where TSink : IPairSink
    {
        ArgumentNullException.ThrowIfNull(createSink);

        // A span cannot go to another thread, but the workers have all finished before these are unpinned.
        fixed (long* pinnedStarts = starts, pinnedEnds = ends)
        {
            long* firstStart = pinnedStarts, firstEnd = pinnedEnds;
            int rows = starts.Length;
            (TSink Sink, JoinInput Piece) Create() => (createSink(), new([], [], []));
            void Work(int from, int to, ref (TSink Sink, JoinInput Piece) worker)
            {
                worker.Piece.Load(new(firstStart, rows), new(firstEnd, rows), from, to);
                Scan(worker.Piece, 0, worker.Piece.Regular, other, areLeft, ref worker.Sink);
                Scan(other, 0, other.Regular, worker.Piece, !areLeft, ref worker.Sink);
            }

            return Array.ConvertAll(Workers.Run(rows, Create, Work, piece), worker => worker.Sink);
        }
    }

    private static void Scan<TSink>(JoinInput input, int from, int to, JoinInput other, bool isLeft, ref TSink sink)
        where TSink : IPairSink
    {
        (IntervalColumns rows, IntervalColumns partners, int regular) = (input.Columns, other.Columns, other.Regular);
        for (int i = from, first = 0; i < to; i++)
        {
            (long start, long end) = (rows.Starts[i], rows.Ends[i]);
            first = isLeft && start == long.MinValue
                ? 0
                : Sorted.FirstAboveSoon(partners.Starts, first, regular, isLeft ? start - 1 : start);
            int past = Sorted.FirstAboveSoon(partners.Starts, first, regular, end);
            Emit(rows.Ids[i], partners.Ids.AsSpan(first..past), isLeft, ref sink);

            // A reversed row matches only a row that holds both its ends, and so never another reversed one.
            int r = Sorted.FirstAbove(partners.Starts, regular, other.Rows, start);
            for (; r < other.Rows && partners.Starts[r] <= end; r++)
            {
                Emit(rows.Ids[i], partners.Ids.AsSpan(r, partners.Ends[r] >= start ? 1 : 0), isLeft, ref sink);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void Emit<TSink>(int row, ReadOnlySpan<int> partners, bool isLeft, ref TSink sink)
        where TSink : IPairSink
    {
        if (!partners.IsEmpty && isLeft)
        {
            sink.Accept(row, partners);
        }
        else if (!partners.IsEmpty)
        {
            sink.Accept(partners, row);
        }
    }
}
