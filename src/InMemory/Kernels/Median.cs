namespace TemporalSql.InMemory.Kernels;

internal static class Median
{
    /// <summary>
    /// The middle value, in expected linear time for any order and any ties. Reorders the span, which must not be
    /// empty.
    /// </summary>
    public static long Of(Span<long> values)
    {
        for (int rank = values.Length / 2; ;)
        {
            long pivot = values[Random.Shared.Next(values.Length)];
            int below = MoveToFront(values, pivot, orEqual: false);
            if (rank < below)
            {
                values = values[..below];
                continue;
            }

            int upTo = below + MoveToFront(values[below..], pivot, orEqual: true);
            if (rank < upTo)
            {
                return pivot;
            }

            values = values[upTo..];
            rank -= upTo;
        }
    }

    private static int MoveToFront(Span<long> values, long pivot, bool orEqual)
    {
        int front = 0;
        for (int i = 0; i < values.Length; i++)
        {
            long value = values[i];
            (values[i], values[front]) = (values[front], value);
            front += (value < pivot) | (orEqual & (value == pivot)) ? 1 : 0;
        }

        return front;
    }
}
