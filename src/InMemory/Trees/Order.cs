using System.Runtime.CompilerServices;

namespace TemporalSql.InMemory.Trees;

/// <summary>Comparisons and searches in the order of CompareTo, with no branch for the commonest types.</summary>
internal static class Order
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Less<T>(T a, T b)
        where T : IComparable<T> =>
        typeof(T) == typeof(int) ? (int)(object)a < (int)(object)b
        : typeof(T) == typeof(long) ? (long)(object)a < (long)(object)b
        : a.CompareTo(b) < 0;

    /// <summary>How many of the sorted values are less than a limit, or if inclusive not greater.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountBelow<T>(ReadOnlySpan<T> sorted, T limit, bool inclusive)
        where T : IComparable<T>
    {
        int count = 0;
        for (int length = sorted.Length; length > 0; length >>= 1)
        {
            T middle = sorted[count + (length >> 1)];
            count += Step(length, inclusive ? !Less(limit, middle) : Less(middle, limit));
        }

        return count;
    }

    /// <summary>How far a bisection of so many moves on: past the middle one, or not at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Step(int length, bool passes) => ((length + 1) >> 1) & -Unsafe.BitCast<bool, byte>(passes);
}
