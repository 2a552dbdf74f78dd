using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Hint;

/// <summary>
/// What an index holds. In the paper a row's first and last partitions may lie on any level, so a query compares
/// endpoints on several. Here they are always cells: the originals of all cells are one table in order of start, the
/// rows that end in them another in order of end, and the levels hold only replicas that pass right through.
/// </summary>
internal sealed class HintTables
{
    public HintTables(ReadOnlySpan<long> starts, ReadOnlySpan<long> ends, int? bits)
    {
        int reversed = 0;
        for (int row = 0; row < starts.Length; row++)
        {
            reversed += starts[row] > ends[row] ? 1 : 0;
        }

        int rows = starts.Length - reversed;
        int[] idsByStart = RowTable.NewColumn(rows);
        Reversed = new IntervalColumns(reversed);
        for (int row = 0, back = 0; row < starts.Length; row++)
        {
            (starts[row] > ends[row] ? ref Reversed.Ids[back++] : ref idsByStart[row - back]) = row;
        }

        Reversed.Arrange(0, reversed, starts, ends, byStart: true);

        RadixSort<long> sorter = new();
        (long[] sortedStarts, long[] sortedEnds) = (new long[rows], new long[rows]);
        IntervalColumns.Gather(idsByStart.AsSpan(0, rows), starts, sortedStarts);
        sorter.Sort(sortedStarts, idsByStart.AsSpan(0, rows));

        int[] startRanks = RowTable.NewColumn(rows);
        for (int rank = 0; rank < rows; rank++)
        {
            (sortedEnds[rank], startRanks[rank]) = (ends[idsByStart[rank]], rank);
        }

        sorter.Sort(sortedEnds, startRanks.AsSpan(0, rows));
        int[] idsByEnd = RowTable.NewColumn(rows), endRanks = RowTable.NewColumn(rows);
        for (int rank = 0; rank < rows; rank++)
        {
            (idsByEnd[rank], endRanks[startRanks[rank]]) = (idsByStart[startRanks[rank]], rank);
        }

        ByStart = new(sortedStarts, idsByStart, sortedEnds, endRanks);
        ByEnd = new(sortedEnds, idsByEnd, sortedStarts, startRanks);
        Hierarchy = new(sortedStarts, sortedEnds, ByEnd.Table, CostModel.CellBits(sortedStarts, sortedEnds, bits));
    }

    public EndpointOrder ByStart { get; }

    public EndpointOrder ByEnd { get; }

    public Hierarchy Hierarchy { get; }

    /// <summary>Rows that end before they start are in no other table. They are in order of start.</summary>
    public IntervalColumns Reversed { get; }

    public long Bytes => ByStart.Bytes + ByEnd.Bytes + Hierarchy.Bytes + Reversed.Bytes;

    /// <summary>The columns that the index was built from.</summary>
    public (long[] Starts, long[] Ends) Rows()
    {
        long[] ByRow(EndpointOrder order, long[] reversed)
        {
            long[] sorted = order.Endpoints.ToArray(), column = new long[sorted.Length + Reversed.Rows];
            for (int i = 0; i < sorted.Length; i++)
            {
                column[order.Table.Ids[i]] = sorted[i];
            }

            for (int i = 0; i < Reversed.Rows; i++)
            {
                column[Reversed.Ids[i]] = reversed[i];
            }

            return column;
        }

        return (ByRow(ByStart, Reversed.Starts), ByRow(ByEnd, Reversed.Ends));
    }
}
