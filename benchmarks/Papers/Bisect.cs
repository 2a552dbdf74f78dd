namespace TemporalSql.Benchmarks.Papers;

internal static class Bisect
{
    /// <summary>How many of the sorted keys are less than a limit.</summary>
    public static int Below<T>(ReadOnlySpan<T> keys, T limit)
        where T : struct, IComparable<T>
    {
        int first = 0, length = keys.Length;
        for (; length > 1; length -= length / 2)
        {
            first += length / 2 * (keys[first + length / 2 - 1].CompareTo(limit) < 0 ? 1 : 0);
        }

        return length == 1 && keys[first].CompareTo(limit) < 0 ? first + 1 : first;
    }
}
