using System.Numerics;
using System.Runtime.CompilerServices;

namespace TemporalSql.InMemory.Kernels;

/// <summary>Searches in an ascending column.</summary>
internal static class Sorted
{
    /// <summary>Comparing so many at once spares a loop whose length the processor cannot guess.</summary>
    public const int Few = 4;

    // Two cache lines: too little to be worth fetching ahead within.
    private const int Near = 2 * Prefetch.LongsPerLine;

    /// <summary>The first position in [from, to) whose value is above the limit, or <paramref name="to"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstAbove<T>(T[] column, int from, int to, T limit)
        where T : unmanaged, IComparisonOperators<T, T, bool>
    {
        // Arithmetic in place of a branch, whose outcome would be a coin toss at every step.
        int length = to - from;
        while (length > 1)
        {
            // Either half may come next, so both are asked for.
            int half = length >> 1;
            if (length > Near)
            {
                Prefetch.Line(column, from + half / 2);
                Prefetch.Line(column, from + half + half / 2);
            }

            from += half & -One(column[from + half - 1] <= limit);
            length -= half;
        }

        return length == 1 ? from + One(column[from] <= limit) : from;
    }

    /// <summary>As <see cref="FirstAbove"/>, but quick when the answer is soon after <paramref name="from"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstAboveSoon(long[] column, int from, int to, long limit) =>
        to - from > Few && column[from + Few] > limit
            ? FirstAboveOfFew(column, from, limit)
            : FirstAboveNear(column, from, to, from, limit);

    /// <summary>As <see cref="FirstAbove"/>, among <see cref="Few"/> values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstAboveOfFew(long[] column, int from, long limit)
    {
        ReadOnlySpan<long> few = column.AsSpan(from, Few);
        return from + One(few[0] <= limit) + One(few[1] <= limit) + One(few[2] <= limit) + One(few[3] <= limit);
    }

    /// <summary>As <see cref="FirstAbove"/>, but quick when the answer is near the guess.</summary>
    public static int FirstAboveNear(long[] column, int from, int to, int guess, long limit)
    {
        int low = Math.Max(from, Math.Min(to, guess) - Near / 2), high = Math.Min(to, low + Near);
        for (long step = Near; low > from && column[low] > limit; step *= 2)
        {
            (low, high) = ((int)Math.Max(from, low - step), low);
        }

        for (long step = Near; high < to && column[high - 1] <= limit; step *= 2)
        {
            (low, high) = (high, (int)Math.Min(to, high + step));
        }

        return FirstAbove(column, low, high, limit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstAtLeast(long[] column, int from, int to, long limit) =>
        limit == long.MinValue ? from : FirstAbove(column, from, to, limit - 1);

    private static int One(bool condition) => Unsafe.BitCast<bool, byte>(condition);
}
