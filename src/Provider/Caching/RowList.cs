using System.Buffers;

namespace TemporalSql.Provider.Caching;

/// <summary>Row numbers in a pooled buffer.</summary>
internal sealed class RowList : IDisposable
{
    // A kilobyte, so that a small answer rents only once.
    private const int LeastCapacity = 256;

    private int[] _rows = [];

    public int Count { get; set; }

    public Span<int> Span => _rows.AsSpan(0, Count);

    public int this[int position] => _rows[position];

    /// <summary>Room for more rows past the last. Raise <see cref="Count"/> to keep those written.</summary>
    public Span<int> Reserve(int more)
    {
        if (Count + more > _rows.Length)
        {
            int wanted = (int)Math.Min(Array.MaxLength, 2L * Count + more);
            int[] larger = ArrayPool<int>.Shared.Rent(Math.Max(LeastCapacity, wanted));
            Span.CopyTo(larger);
            ArrayPool<int>.Shared.Return(_rows);
            _rows = larger;
        }

        return _rows.AsSpan(Count, more);
    }

    public void KeepWhere(Func<int, bool> keep)
    {
        int kept = 0;
        foreach (int row in Span)
        {
            _rows[kept] = row;
            kept += keep(row) ? 1 : 0;
        }

        Count = kept;
    }

    public void Dispose()
    {
        ArrayPool<int>.Shared.Return(_rows);
        (_rows, Count) = ([], 0);
    }
}
