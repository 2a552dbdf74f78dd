using System.Numerics;

namespace TemporalSql.InMemory.Hint;

/// <summary>
/// Chooses m by the rule of the HINT paper's section 3.3: the smallest at which comparisons add only a few percent to
/// the cost of the answer. A query compares about one cell of rows, and finds at least those that are alive.
/// </summary>
internal static class CostModel
{
    public const int MaxBits = 24;

    // The paper's 3%.
    private const int AliveForEachCompared = 32;

    // Smaller cells add levels, and each costs a cache miss, in which more rows than this could be compared.
    private const int LeastRowsPerCell = 128;

    /// <param name="starts">Ascending.</param>
    /// <param name="ends">Ascending.</param>
    /// <param name="bits">The caller's m, if any.</param>
    /// <returns>The logarithm of the rows that start in one cell.</returns>
    public static int CellBits(long[] starts, long[] ends, int? bits)
    {
        if (bits is int m)
        {
            return Math.Max(0, BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)starts.Length)) - m);
        }

        long alive = MeanAlive(starts, ends);
        int cellBits = BitOperations.Log2((uint)Math.Max(LeastRowsPerCell, alive / AliveForEachCompared));

        // Replicas are numbered by int, and a row has at most two a level.
        while (starts.Length * Math.Log2(1 + (alive >> cellBits)) > int.MaxValue / 4)
        {
            cellBits++;
        }

        return cellBits;
    }

    /// <summary>How many earlier rows have not yet ended when the average row starts.</summary>
    private static long MeanAlive(long[] starts, long[] ends)
    {
        long alive = 0;
        for (int started = 0, ended = 0; started < starts.Length; started++)
        {
            while (ends[ended] < starts[started])
            {
                ended++;
            }

            alive += started - ended;
        }

        return alive / Math.Max(1, starts.Length);
    }
}
