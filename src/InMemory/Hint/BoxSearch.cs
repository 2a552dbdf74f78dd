using System.Runtime.CompilerServices;
using TemporalSql.Core;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Hint;

/// <summary>
/// Finds the rows in any box with one index, the paper's "one setup for all". The box's limits become a stretch of each
/// order. The rows that lie in both are found by scanning one stretch, or from the levels, whichever reads less.
/// </summary>
internal static class BoxSearch
{
    public static void Run<TVisitor>(HintTables hint, in EndpointBox box, ref TVisitor visitor)
        where TVisitor : struct, ITableVisitor
    {
        if (box.IsEmpty)
        {
            return;
        }

        Reversed(hint.Reversed, box, ref visitor);

        // The other rows have start ≤ end, so a limit on one endpoint may imply that on the other.
        if (box.EndMax == long.MaxValue && box.EndMin <= box.StartMin)
        {
            hint.ByStart.Visit(hint.ByStart.Endpoints.Between(box.StartMin, box.StartMax), ref visitor);
        }
        else if (box.StartMin == long.MinValue && box.StartMax >= box.EndMax)
        {
            hint.ByEnd.Visit(hint.ByEnd.Endpoints.Between(box.EndMin, box.EndMax), ref visitor);
        }
        else if (box is { StartMin: long.MinValue, EndMax: long.MaxValue })
        {
            LevelSearch.Touching(hint, box.EndMin, box.StartMax, ref visitor);
        }
        else
        {
            Bounded(hint, box, ref visitor);
        }
    }

    /// <summary>Counts the rows in the box, and may stop at any count that is enough.</summary>
    public static int Count(HintTables hint, in EndpointBox box, int enough)
    {
        TableCounter counter = new(enough);
        if (box is not { StartMin: long.MinValue, EndMax: long.MaxValue }
            || (box.EndMin > box.StartMax && box.EndMin - 1 != box.StartMax))
        {
            Run(hint, box, ref counter);
            return counter.Count;
        }

        // Every row that has ended before the window has also started by its end.
        Reversed(hint.Reversed, box, ref counter);
        return counter.Count + hint.ByStart.Endpoints.AtMost(box.StartMax) - hint.ByEnd.Endpoints.Below(box.EndMin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reversed<TVisitor>(IntervalColumns rows, in EndpointBox box, ref TVisitor visitor)
        where TVisitor : struct, ITableVisitor
    {
        if (rows.Rows > 0)
        {
            int from = Sorted.FirstAtLeast(rows.Starts, 0, rows.Rows, Math.Max(box.StartMin, box.EndMin));
            visitor.Reversed(rows, new(from, Sorted.FirstAbove(rows.Starts, from, rows.Rows, box.StartMax)), box);
        }
    }

    private static void Bounded<TVisitor>(HintTables hint, in EndpointBox box, ref TVisitor visitor)
        where TVisitor : struct, ITableVisitor
    {
        (long startMax, long endMin) = (Math.Min(box.StartMax, box.EndMax), Math.Max(box.EndMin, box.StartMin));
        ulong shortest = endMin > startMax ? (ulong)(endMin - startMax) : 0;
        ulong longest = (ulong)(box.EndMax - box.StartMin);
        bool holdsNone = box.StartMin > box.EndMax
            || (box.StartMin == startMax && !hint.ByStart.MayHold(startMax, shortest, longest))
            || (endMin == box.EndMax && !hint.ByEnd.MayHold(endMin, shortest, longest));
        if (holdsNone)
        {
            return;
        }

        Stretch starts = hint.ByStart.Endpoints.Between(box.StartMin, startMax);
        Stretch ends = hint.ByEnd.Endpoints.Between(endMin, box.EndMax);
        int scanned = Math.Min(starts.Length, ends.Length);
        if (scanned > hint.Hierarchy.RowsPerCell)
        {
            int block = hint.ByStart.Endpoints.StartOfBlock(Math.Min(startMax, endMin));
            Hierarchy.Cell cell = hint.Hierarchy.CellAt(block);
            if (LevelSearch.Cost(cell, starts, ends) < scanned)
            {
                LevelSearch.Run(hint, cell, starts, ends, ref visitor);
                return;
            }
        }

        if (starts.Length <= ends.Length)
        {
            visitor.Where(hint.ByStart.Table, starts, ends);
        }
        else
        {
            visitor.Where(hint.ByEnd.Table, ends, starts);
        }
    }
}
