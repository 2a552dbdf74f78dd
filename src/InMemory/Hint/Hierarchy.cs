using System.Numerics;
using System.Runtime.CompilerServices;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Hint;

/// <summary>
/// HINT's levels, which hold each row for the cells that it passes right through. A cell is a fixed number of rows in
/// order of start, so outliers, clusters and ties all leave the cells evenly filled. Partitions are numbered as in a
/// heap: the root is 1, the parent of p is p / 2, and cell c is partition 2^m + c.
/// </summary>
internal sealed class Hierarchy
{
    private readonly int _cellBits, _cells;

    // For each cell, how many rows have ended when the next cell's first row starts, or else the last row of all.
    // Past the last row, that is all of them.
    private readonly int[] _ended;

    // For each cell, bit h is set if the partition h levels above it holds a row.
    private readonly uint[] _occupied;

    /// <param name="starts">Ascending.</param>
    /// <param name="ends">Ascending.</param>
    /// <param name="byEnd">The rows in order of end, with the ranks of their starts.</param>
    /// <param name="cellBits">The logarithm of the rows that start in one cell.</param>
    public Hierarchy(long[] starts, long[] ends, RowTable byEnd, int cellBits)
    {
        int rows = starts.Length;
        _cellBits = cellBits;
        _cells = (int)BitOperations.RoundUpToPowerOf2((uint)(Math.Max(0, rows - 1) >> cellBits) + 1);
        _ended = new int[_cells];
        Array.Fill(_ended, rows);
        for (long first = 0; first < rows; first += RowsPerCell)
        {
            long next = starts[Math.Min(first + RowsPerCell, rows - 1)];
            _ended[first >> cellBits] = Sorted.FirstAtLeast(ends, 0, rows, next);
        }

        int[] offsets = new int[2 * _cells + 1], firstCells = FirstCells(starts);
        AssignAll(byEnd, firstCells, new Counting(offsets));
        for (int p = 0, total = 0; p < offsets.Length; p++)
        {
            (offsets[p], total) = (total, checked(total + offsets[p]));
        }

        (int[] ids, int[] endRanks) = (RowTable.NewColumn(offsets[^1]), RowTable.NewColumn(offsets[^1]));
        AssignAll(byEnd, firstCells, new Filling([.. offsets], byEnd.Ids, ids, endRanks));
        Replicas = new(ids, endRanks, offsets);

        uint[] paths = new uint[2 * _cells];
        for (int p = 1; p < paths.Length; p++)
        {
            uint level = (uint)_cells >> BitOperations.Log2((uint)p);
            paths[p] = paths[p >> 1] | (offsets[p] == offsets[p + 1] ? 0 : level);
        }

        _occupied = paths[_cells..];
    }

    internal interface IPlacement
    {
        void Place(int row, int partition);
    }

    /// <summary>The paper's m.</summary>
    public int Bits => BitOperations.Log2((uint)_cells);

    public int RowsPerCell => 1 << _cellBits;

    /// <summary>One run for each partition, in order of end, with the ranks of the ends.</summary>
    public RowTable Replicas { get; }

    public long Bytes => Replicas.Bytes + 8L * _cells;

    /// <summary>The cell of a position that <see cref="SortedColumn.StartOfBlock"/> gave among the starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cell CellAt(int startRank)
    {
        int cell = startRank >> _cellBits;
        return new(_cells + cell, cell << _cellBits, _ended[cell], _occupied[cell]);
    }

    /// <summary>
    /// The rows of the partition at a height above a leaf have starts of a lower rank than the first of these, and ends
    /// of at least the second.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Started, int Ended) Bounds(int leaf, int height)
    {
        int cell = leaf - _cells, below = (1 << height) - 1;
        return ((cell & ~below) << _cellBits, _ended[cell | below]);
    }

    /// <summary>The paper's Algorithm 1: the fewest partitions that together cover the leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void Assign<TPlacement>(int row, int firstLeaf, int lastLeaf, TPlacement placement)
        where TPlacement : struct, IPlacement
    {
        for (int a = firstLeaf, past = lastLeaf + 1; a < past; a >>= 1, past >>= 1)
        {
            if ((a & 1) == 1)
            {
                placement.Place(row, a++);
            }

            if ((past & 1) == 1)
            {
                placement.Place(row, --past);
            }
        }
    }

    /// <summary>
    /// For each cell, the first later one that a search can begin in. A search begins in the last block of tied starts,
    /// so cells that are all one tie need not hold the rows that pass through them.
    /// </summary>
    private int[] FirstCells(long[] starts)
    {
        int[] cells = new int[_cells];
        for (int cell = _cells - 1, later = _cells; cell >= 0; cell--)
        {
            long first = (long)cell << _cellBits, next = first + Math.Max(RowsPerCell, SortedColumn.Block);
            cells[cell] = later;
            later = next < starts.Length && starts[first] == starts[next] ? later : cell;
        }

        return cells;
    }

    private void AssignAll<TPlacement>(RowTable byEnd, int[] firstCells, TPlacement placement)
        where TPlacement : struct, IPlacement
    {
        for (int endRank = 0, endCell = 0, rows = byEnd.Rows; endRank < rows; endRank++)
        {
            while (endCell < _cells && _ended[endCell] <= endRank)
            {
                endCell++;
            }

            Assign(endRank, _cells + firstCells[byEnd.Ranks[endRank] >> _cellBits], _cells + endCell - 1, placement);
        }
    }

    /// <summary>A row passes through if its start's rank is under Started, and its end's at least Ended.</summary>
    /// <param name="Leaf">The cell as a partition.</param>
    /// <param name="Started">How many rows start before the cell.</param>
    /// <param name="Ended">How many end before the next cell.</param>
    /// <param name="Levels">Bit h is set if the partition h levels above holds a row.</param>
    internal readonly record struct Cell(int Leaf, int Started, int Ended, uint Levels);

    private readonly struct Counting(int[] counts) : IPlacement
    {
        public void Place(int row, int partition) => counts[partition]++;
    }

    private readonly struct Filling(int[] cursors, int[] idsByEnd, int[] ids, int[] endRanks) : IPlacement
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Place(int row, int partition)
        {
            int place = cursors[partition]++;
            (ids[place], endRanks[place]) = (idsByEnd[row], row);
        }
    }
}
