using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Joins;

/// <summary>One input of a sweep: its regular rows in order of start, and then the reversed ones likewise.</summary>
internal sealed class JoinInput
{
    private readonly RadixSort<long> _sorter = new();

    /// <param name="starts">The starts.</param>
    /// <param name="ends">The ends.</param>
    /// <param name="ids">The rows' ids; empty for their positions.</param>
    public JoinInput(ReadOnlySpan<long> starts, ReadOnlySpan<long> ends, ReadOnlySpan<int> ids)
    {
        Require.SameLength(starts.Length, ends.Length);
        Load(starts, ends, 0, starts.Length);
        IntervalColumns.Gather(Columns.Ids.AsSpan(0, ids.Length), ids, Columns.Ids);
    }

    public IntervalColumns Columns { get; private set; } = new(0);

    /// <summary>How many of the rows do not end before they start.</summary>
    public int Regular { get; private set; }

    public int Rows { get; private set; }

    /// <summary>Replaces the rows with those at [from, to), known by their positions.</summary>
    public void Load(ReadOnlySpan<long> starts, ReadOnlySpan<long> ends, int from, int to)
    {
        Rows = to - from;
        Columns = Columns.Rows < Rows ? new(Rows) : Columns;
        (long[] keys, int[] ids, int regular) = (Columns.Starts, Columns.Ids, 0);
        for (int row = from, back = Rows; row < to; row++)
        {
            int place = starts[row] > ends[row] ? --back : regular++;
            (keys[place], ids[place]) = (starts[row], row);
        }

        Regular = regular;
        _sorter.Sort(keys.AsSpan(..regular), ids.AsSpan(..regular));
        _sorter.Sort(keys.AsSpan(regular..Rows), ids.AsSpan(regular..Rows));
        IntervalColumns.Gather(ids.AsSpan(..Rows), ends, Columns.Ends);
    }
}
