using System.Numerics;

namespace TemporalSql.Benchmarks.Papers.Hint;

/// <summary>The 1D grid: a row is stored in every cell that it meets.</summary>
internal sealed class Grid
{
    private readonly Partitions _cells;

    /// <summary>The cells are as long as the greatest power of two within the given width.</summary>
    public Grid(Intervals data, double width)
    {
        int shift = BitOperations.Log2((ulong)width);
        _cells = new(data.Ends.Max(), shift);
        for (int id = 0; id < data.Count; id++)
        {
            Row row = new(id, (int)data.Starts[id], (int)data.Ends[id], 0);
            for (int cell = row.Start >> shift; cell <= row.End >> shift; cell++)
            {
                _cells.BinOf(row, cell).Add(row);
            }
        }
    }

    public int Search(int from, int to) => _cells.Search(new(from, to), testsEnds: true, testsStarts: true);
}
