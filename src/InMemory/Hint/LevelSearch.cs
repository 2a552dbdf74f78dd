using System.Numerics;
using System.Runtime.CompilerServices;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Hint;

/// <summary>
/// The bottom-up search from one cell (the paper's Algorithm 3). Each row of an answer passes through the cell, or
/// starts in or after it, or starts before it and ends by it. So it is found once: on one level, by start, or by end.
/// </summary>
internal static class LevelSearch
{
    // Looking up one replica's start takes about as long as scanning this many rows.
    private const int RowsPerLookUp = 16;

    // Of a partition that will be searched, so many of the rows that end last are asked for ahead.
    private const int FetchedReplicas = 64;

    /// <summary>Finds the rows with start ≤ to and end ≥ from, where from may be the later.</summary>
    public static void Touching<TVisitor>(HintTables hint, long from, long to, ref TVisitor visitor)
        where TVisitor : struct, ITableVisitor
    {
        // A short answer is a few dozen cache lines from all over the index. The directories tell roughly which, and
        // asking for them together is most of the speed.
        int block = hint.ByStart.Endpoints.StartOfBlock(Math.Min(from, to)), inside = block + SortedColumn.Block;
        Hierarchy.Cell cell = hint.Hierarchy.CellAt(block);
        hint.ByStart.Table.Fetch(cell.Started, inside);
        hint.ByEnd.Table.Fetch(hint.ByEnd.Endpoints.StartOfBlock(from), cell.Ended);
        for (uint levels = cell.Levels; levels != 0; levels &= levels - 1)
        {
            visitor.Fetch(hint.Hierarchy.Replicas, cell.Leaf >> BitOperations.TrailingZeroCount(levels));
        }

        Stretch starts = new(0, hint.ByStart.Endpoints.AtMost(to));
        Stretch ends = new(hint.ByEnd.Endpoints.Below(from), hint.ByEnd.Endpoints.Length);
        if (starts.To == ends.To)
        {
            // Every row has started.
            hint.ByEnd.Visit(ends, ref visitor);
            return;
        }

        Prefetch.Beginning(hint.ByStart.Table.Ids, inside, starts.To);
        Run(hint, cell, starts.UpTo(inside), ends, ref visitor);

        // Rows of later blocks start inside the window, and need no test.
        hint.ByStart.Visit(starts.StartingAt(inside), ref visitor);
    }

    /// <summary>About how long <see cref="Run"/> takes, in rows scanned.</summary>
    public static long Cost(in Hierarchy.Cell cell, Stretch starts, Stretch ends) =>
        (long)starts.To - cell.Started + Math.Max(0, cell.Ended - ends.From)
        + (starts.From == 0 ? 0 : (long)RowsPerLookUp * Math.Max(0, cell.Started - ends.From));

    /// <summary>Finds the rows whose ranks lie in both stretches. The starts must not stop before the cell.</summary>
    public static void Run<TVisitor>(
        HintTables hint, in Hierarchy.Cell cell, Stretch starts, Stretch ends, ref TVisitor visitor)
        where TVisitor : struct, ITableVisitor
    {
        if (starts.From == 0 && ends.From <= cell.Ended && ends.To == hint.ByEnd.Endpoints.Length)
        {
            for (uint levels = cell.Levels; levels != 0 && !visitor.Stopped; levels &= levels - 1)
            {
                int partition = cell.Leaf >> BitOperations.TrailingZeroCount(levels);
                visitor.Runs(hint.Hierarchy.Replicas, partition, partition + 1);
            }
        }
        else
        {
            SearchLevels(hint, cell, starts, ends, ref visitor);
        }

        visitor.Where(hint.ByStart.Table, starts.StartingAt(cell.Started), ends);
        if (starts.From < cell.Started)
        {
            visitor.Where(hint.ByEnd.Table, ends.UpTo(cell.Ended), starts.UpTo(cell.Started));
        }
    }

    /// <summary>For limits that not every row passing through the cell meets.</summary>
    private static void SearchLevels<TVisitor>(
        HintTables hint, in Hierarchy.Cell cell, Stretch starts, Stretch ends, ref TVisitor visitor)
        where TVisitor : struct, ITableVisitor
    {
        RowTable replicas = hint.Hierarchy.Replicas;
        for (uint levels = cell.Levels; levels != 0; levels &= levels - 1)
        {
            Stretch rows = replicas.Run(cell.Leaf >> BitOperations.TrailingZeroCount(levels));
            replicas.Fetch(Math.Max(rows.From, rows.To - FetchedReplicas), rows.To);
        }

        for (uint levels = cell.Levels; levels != 0 && !visitor.Stopped; levels &= levels - 1)
        {
            int height = BitOperations.TrailingZeroCount(levels), partition = cell.Leaf >> height;
            (int started, int ended) = hint.Hierarchy.Bounds(cell.Leaf, height);
            if (started <= starts.From || ended >= ends.To)
            {
                // Rows of this level and the higher ones all start too early, or all end too late.
                return;
            }

            Stretch rows = replicas.Run(partition), ending = Within(replicas.Ranks, rows, ends);
            if (starts.From > 0)
            {
                for (int row = ending.From; row < ending.To; row++)
                {
                    bool startFits = hint.ByEnd.Table.Ranks[replicas.Ranks[row]] >= starts.From;
                    visitor.All(replicas, new(row, startFits ? row + 1 : row));
                }
            }
            else if (ending.Length == rows.Length)
            {
                visitor.Runs(replicas, partition, partition + 1);
            }
            else
            {
                visitor.All(replicas, ending);
            }
        }
    }

    /// <summary>Those of some rows, in order of rank, whose ranks are allowed. Mostly that is all or none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Stretch Within(int[] ranks, Stretch rows, Stretch allowed)
    {
        int FirstAtLeast(int rank) => ranks[rows.To - 1] < rank ? rows.To
            : ranks[rows.From] >= rank ? rows.From
            : Sorted.FirstAbove(ranks, rows.From, rows.To, rank - 1);
        return new(FirstAtLeast(allowed.From), FirstAtLeast(allowed.To));
    }
}
