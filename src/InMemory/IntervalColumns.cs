using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory;

/// <summary>
/// Intervals stored by column, padded for the kernels. A scan that compares nothing touches only the ids.
/// </summary>
internal sealed class IntervalColumns(int rows)
{
    public int Rows { get; } = rows;

    public int[] Ids { get; } = new int[rows + BoxFilter.Padding];

    public long[] Starts { get; } = new long[rows + BoxFilter.Padding];

    public long[] Ends { get; } = new long[rows + BoxFilter.Padding];

    public long Bytes => 20L * Ids.Length;

    /// <summary>Given the ids in [from, to), fills in their endpoints and orders them by one of the two.</summary>
    public void Arrange(int from, int to, ReadOnlySpan<long> starts, ReadOnlySpan<long> ends, bool byStart)
    {
        Span<int> ids = Ids.AsSpan(from..to);
        Span<long> keys = (byStart ? Starts : Ends).AsSpan(from..to);
        Gather(ids, byStart ? starts : ends, keys);
        keys.Sort(ids);
        Gather(ids, byStart ? ends : starts, (byStart ? Ends : Starts).AsSpan(from..to));
    }

    public static void Gather<T>(ReadOnlySpan<int> ids, ReadOnlySpan<T> source, Span<T> destination)
    {
        for (int i = 0; i < ids.Length; i++)
        {
            destination[i] = source[ids[i]];
        }
    }
}
