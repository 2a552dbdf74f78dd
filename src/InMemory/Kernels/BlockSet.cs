using System.Numerics;
using System.Runtime.CompilerServices;

namespace TemporalSql.InMemory.Kernels;

/// <summary>Sets of up to 64 blocks, in which bit i is block i.</summary>
internal static class BlockSet
{
    public const int Most = 64;

    public static ulong Range(int first, int last) => ulong.MaxValue << first & ulong.MaxValue >> (Most - 1 - last);

    public static bool Has(ulong blocks, int block) => (blocks >> block & 1) != 0;

    /// <summary>Takes the first run of neighbours out of a set that is not empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int First, int Count) TakeRun(ref ulong blocks)
    {
        int first = BitOperations.TrailingZeroCount(blocks);
        int count = BitOperations.TrailingZeroCount(~(blocks >> first));

        // Adding the lowest bit carries through the run.
        blocks &= blocks + (1UL << first);
        return (first, count);
    }
}
