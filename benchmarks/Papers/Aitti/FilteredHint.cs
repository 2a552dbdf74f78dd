using System.Numerics;

namespace TemporalSql.Benchmarks.Papers.Aitti;

/// <summary>
/// HINT with a filter on the value, in the form that takes updates: a row is appended to its partitions, and found
/// there by a scan to be removed. Values lie beside the ids, so the filter makes no random reads.
/// </summary>
internal sealed class FilteredHint : IValuedIndex
{
    // A bottom partition with fewer rows, or much shorter than they are, costs more to reach than it saves.
    private const int LeastRowsInACell = 256, MostCellsInARow = 4;

    private readonly Partitions[] _levels;
    private readonly int _shift;

    public FilteredHint(Row[] rows, long domain)
    {
        double mean = rows.Sum(row => (double)row.End - row.Start) / Math.Max(1, rows.Length);
        double width = Math.Max(mean / MostCellsInARow, (double)domain * LeastRowsInACell / Math.Max(1, rows.Length));
        _shift = BitOperations.Log2((ulong)Math.Min(width, domain));
        int top = BitOperations.Log2((ulong)domain) + 1;
        _levels = Draws.Many(top - _shift + 1, level => new Partitions(domain, _shift + level));
        Array.ForEach(rows, row => Add(row));
    }

    public void Add(in Row row) => Place(row, static (bin, row) => bin.Add(row));

    public void Remove(in Row row) => Place(row, static (bin, row) => bin.Remove(row.Id));

    /// <summary>From the bottom up. Above a left half no end needs a test, and above a right half no start.</summary>
    public int Search(in Box box)
    {
        (int xor, bool testsEnds, bool testsStarts) = (0, true, true);
        for (int level = 0; level < _levels.Length; level++)
        {
            xor ^= _levels[level].Search(box, testsEnds, testsStarts);
            testsEnds &= (box.From >> (_shift + level)) % 2 == 1;
            testsStarts &= (box.To >> (_shift + level)) % 2 == 0;
        }

        return xor;
    }

    private void Place(in Row row, Action<Bin, Row> change)
    {
        int first = row.Start >> _shift, past = (row.End >> _shift) + 1;
        for (int level = 0; first < past; level++, first /= 2, past /= 2)
        {
            if (first % 2 == 1)
            {
                change(_levels[level].BinOf(row, first++), row);
            }

            if (past % 2 == 1)
            {
                change(_levels[level].BinOf(row, --past), row);
            }
        }
    }
}
