using TemporalSql.Core;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Hint;

/// <summary>
/// Gives every table a column with the rank of each row's length, so that limits on length are tested as a run is read,
/// with no look-up by row.
/// </summary>
internal sealed class LengthRanks
{
    private readonly SortedColumn _lengths;

    public LengthRanks(HintTables tables)
    {
        (RowTable byStart, RowTable byEnd) = (tables.ByStart.Table, tables.ByEnd.Table);
        (long[] starts, long[] lengths) = (tables.ByStart.Endpoints.ToArray(), tables.ByEnd.Endpoints.ToArray());
        int[] endRanks = new int[lengths.Length];
        for (int rank = 0; rank < lengths.Length; rank++)
        {
            (lengths[rank], endRanks[rank]) = (Key(lengths[rank] - starts[byEnd.Ranks[rank]]), rank);
        }

        new RadixSort<long>().Sort(lengths, endRanks);
        _lengths = new(lengths);
        byEnd.Lengths = RowTable.NewColumn(lengths.Length);
        for (int rank = 0; rank < lengths.Length; rank++)
        {
            byEnd.Lengths[endRanks[rank]] = rank;
        }

        foreach (RowTable table in (ReadOnlySpan<RowTable>)[byStart, tables.Hierarchy.Replicas])
        {
            table.Lengths = RowTable.NewColumn(table.Rows);
            IntervalColumns.Gather<int>(table.Ranks.AsSpan(0, table.Rows), byEnd.Lengths, table.Lengths);
        }
    }

    public long Bytes => _lengths.Bytes;

    /// <summary>
    /// A row shares a length with a window if both are that long, and it reaches that far in from either side.
    /// </summary>
    public static EndpointBox Sharing(long from, long to, long? length) =>
        (ulong)(to - from) < (ulong)(length ?? 0)
            ? EndpointBox.Empty
            : EndpointBox.Touching(from + (length ?? 0), to - (length ?? 0));

    /// <summary>The ranks of the lengths that the limits allow.</summary>
    public Stretch Within(LengthLimits limits)
    {
        long least = Key(Math.Max(limits.Min ?? 0, limits.MinOverlap ?? 0));
        long greatest = limits.Max is long max ? Key(max) : long.MaxValue;
        return least > greatest ? default : _lengths.Between(least, greatest);
    }

    // A length may need all 64 bits, so it is unsigned. This keeps its order among signed keys.
    private static long Key(long length) => length ^ long.MinValue;
}
