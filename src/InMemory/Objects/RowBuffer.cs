namespace TemporalSql.InMemory.Objects;

/// <summary>The row numbers of one answer. Each thread keeps a spare, so that answers seldom allocate.</summary>
internal sealed class RowBuffer
{
    // A larger buffer, over 4 MB, is left to the collector instead of staying with its thread for good.
    private const int MostKept = 1 << 20;

    [ThreadStatic]
    private static RowBuffer? _spare;

    public int[] Rows { get; private set; } = [];

    public int Count { get; set; }

    /// <summary>Changes when the buffer is given back, so that a copy of an enumerator cannot do so again.</summary>
    public int Lease { get; private set; }

    public static RowBuffer Take()
    {
        RowBuffer buffer = _spare ?? new();
        (_spare, buffer.Count) = (null, 0);
        return buffer;
    }

    public void Return(int lease)
    {
        if (lease == Lease)
        {
            Lease++;
            _spare = Rows.Length <= MostKept ? this : null;
        }
    }

    /// <summary>Gives the buffer back, when only the number of its rows is wanted.</summary>
    public int ReturnCount()
    {
        Return(Lease);
        return Count;
    }

    /// <summary>Adds so many rows, for the caller to fill in.</summary>
    public Span<int> Append(int count)
    {
        if (Rows.Length - Count < count)
        {
            int[] larger = new int[Math.Max(Count + count, Math.Min(2L * Rows.Length, Array.MaxLength))];
            Rows.AsSpan(0, Count).CopyTo(larger);
            Rows = larger;
        }

        Count += count;
        return Rows.AsSpan(Count - count, count);
    }

    public struct Sink(RowBuffer buffer) : ITierSink
    {
        public int FirstRow { get; set; }

        public readonly bool Accept(ReadOnlySpan<int> rows)
        {
            Span<int> added = buffer.Append(rows.Length);
            rows.CopyTo(added);
            for (int i = 0; FirstRow != 0 && i < added.Length; i++)
            {
                added[i] += FirstRow;
            }

            return true;
        }
    }
}
