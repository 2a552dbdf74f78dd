using System.Runtime.InteropServices;

namespace TemporalSql.Benchmarks.Papers.Tide;

/// <summary>
/// SEB's top tree, which cuts the starts into columns as rows arrive in order of end. When the newest column's first
/// leaf is full, the column closes at the latest start in it. It lives in the client, so SEB pays no page for it.
/// </summary>
internal sealed class SebColumns
{
    // PostgreSQL fills nine tenths of a leaf of 8 kB, and an entry of four numbers takes 44 bytes.
    private const int LeafRows = 166;

    private readonly List<long> _latestStarts = [];

    public SebColumns(long[] starts)
    {
        (int held, long latest) = (0, long.MinValue);
        foreach (long start in starts)
        {
            latest = Math.Max(latest, start);
            if (Of(start) == _latestStarts.Count && ++held == LeafRows)
            {
                _latestStarts.Add(latest);
                held = 0;
            }
        }
    }

    public int Of(long start) => Bisect.Below<long>(CollectionsMarshal.AsSpan(_latestStarts), start);
}
