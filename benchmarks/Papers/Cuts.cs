using System.Numerics;

namespace TemporalSql.Benchmarks.Papers;

/// <summary>Where the peers' trees cut the timeline.</summary>
internal static class Cuts
{
    // The median of this many rows is near enough to the middle to keep a tree balanced.
    private const int Sample = 255;

    /// <summary>
    /// An interval tree's node. Reorders the rows into those that end before a centre, those that hold it, of which
    /// there is at least one, and those that start after it.
    /// </summary>
    public static (long Centre, Range Holding) Split(Span<int> rows, Intervals data)
    {
        Span<long> middles = stackalloc long[Math.Min(Sample, rows.Length)];
        for (int i = 0; i < middles.Length; i++)
        {
            int row = rows[(int)((long)i * rows.Length / middles.Length)];
            middles[i] = (data.Starts[row] + data.Ends[row]) / 2;
        }

        middles.Sort();
        long centre = middles[middles.Length / 2];
        int first = 0, past = rows.Length;
        for (int i = 0; i < past;)
        {
            int place = data.Ends[rows[i]] < centre ? first++ : data.Starts[rows[i]] > centre ? --past : i;
            (rows[i], rows[place]) = (rows[place], rows[i]);
            i += place == past ? 0 : 1;
        }

        return (centre, first..past);
    }

    /// <summary>An RI-tree's node for a row that starts at 1 or later: its point with the most low zero bits.</summary>
    public static int Fork(int start, int end) => end & (-1 << BitOperations.Log2((uint)((start - 1) ^ end)));

    /// <summary>The RI-tree's node over a point, on the level of the lowest bit that is set in the levels.</summary>
    public static int Over(int point, int levels) => (point & -(levels & -levels)) | (levels & -levels);

    /// <summary>The bit that stands for an RI-tree node's level.</summary>
    public static int Level(int node) => node & -node;
}
