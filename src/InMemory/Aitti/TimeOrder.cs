using System.Numerics;
using TemporalSql.InMemory.Kernels;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.Aitti;

/// <summary>
/// Orders a leaf's rows so that each block spans little time: by class of length, and then by end. The order is only
/// for speed, so it need not be exact, and one pass of counting makes it.
/// </summary>
internal static class TimeOrder
{
    private const int Classes = 4, Periods = 256;

    /// <summary>Writes the rows' positions in that order.</summary>
    public static void Arrange<TRow>(ReadOnlySpan<TRow> rows, in Coder coder, Span<ushort> positions)
        where TRow : struct, ITimedRow
    {
        Span<ushort> groups = stackalloc ushort[rows.Length], next = stackalloc ushort[Classes * Periods + 1];
        for (int i = 0; i < rows.Length; i++)
        {
            TRow row = rows[i];
            groups[i] = (ushort)GroupOf(coder.CellOf(row.Start), coder.CellOf(row.End), coder.Cells, rows.Length);
            next[groups[i] + 1]++;
        }

        for (int group = 1; group < next.Length; group++)
        {
            next[group] += next[group - 1];
        }

        for (int i = 0; i < rows.Length; i++)
        {
            positions[next[groups[i]]++] = (ushort)i;
        }
    }

    /// <summary>
    /// A long row among short ones would stretch their block. So the first class is the rows that are shorter than two
    /// blocks' share of time, and each later class is four times as long. Every other class runs backwards, so that
    /// the block in which two meet spans little time too.
    /// </summary>
    private static int GroupOf(int start, int end, int cells, int rows)
    {
        int shares = Math.Abs(end - start) * rows / (cells * BlockFilter.Rows), period = end * Periods / cells;
        int lengthClass = Math.Min(Classes - 1, (BitOperations.Log2((uint)shares) + 1) / 2);
        return lengthClass * Periods + (lengthClass % 2 == 0 ? period : Periods - 1 - period);
    }
}
