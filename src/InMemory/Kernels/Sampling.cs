namespace TemporalSql.InMemory.Kernels;

internal static class Sampling
{
    // About 2^32 over the golden ratio, as in multiplicative hashing.
    private const uint Scrambler = 2654435761;

    /// <summary>
    /// One row from each stretch, at a scrambled offset so that periodic input cannot hide from the sample.
    /// </summary>
    public static int Row(int i, int sampled, int rows) =>
        (int)((long)i * rows / sampled + (long)((ulong)((uint)i * Scrambler) * (ulong)(rows / sampled) >> 32));
}
