using System.Runtime.CompilerServices;
using TemporalSql.Core;

namespace TemporalSql.InMemory.Objects;

/// <summary>
/// Bounds as the longs that the index holds. A greater bound never has a lesser key, and equal bounds have one key.
/// The extreme keys stand for open bounds.
/// </summary>
internal static class BoundKeys<TBound>
    where TBound : struct, IComparable<TBound>
{
    /// <summary>Whether there are more bounds than keys, so that only the bounds can settle a tie.</summary>
    public static bool AreShared => default(TBound) is long or ulong or TimeSpan or decimal;

    public static void RequireSupported() => _ = Of(default);

    /// <summary>Whether a key may stand for several bounds, an open one included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsShared(long key) =>
        key is long.MinValue or long.MaxValue || (default(TBound) is decimal && long.IsOddInteger(key));

    /// <summary>The key of a start, or of a window's. NaN is less than nothing, so here it is the greatest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Lower(TBound? bound) =>
        bound is not { } value ? long.MinValue : IsNaN(value) ? long.MaxValue : Of(value);

    /// <summary>The key of an end, or of a window's. NaN is greater than nothing, so here it is the least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Upper(TBound? bound) =>
        bound is not { } value ? long.MaxValue : IsNaN(value) ? long.MinValue : Of(value);

    public static bool IsNaN(TBound bound) => bound is double.NaN or float.NaN;

    // The compiler keeps only the arm of the type at hand.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Of(TBound bound) => bound switch
    {
        DateTime time => time.Ticks,
        DateTimeOffset time => time.UtcTicks,
        DateOnly date => date.DayNumber,
        TimeOnly time => time.Ticks,
        TimeSpan time => time.Ticks,
        long number => number,
        int number => number,
        short number => number,
        sbyte number => number,
        ulong number => (long)number ^ long.MinValue,
        uint number => number,
        ushort number => number,
        byte number => number,
        double number => FloatOrder.Rank(number),
        float number => FloatOrder.Rank(number),
        decimal number => DecimalKeys.Of(number),
        _ => throw new NotSupportedException(
            $"{typeof(TBound).Name} cannot be a bound. Have the selectors convert it to DateTime, DateTimeOffset, "
                + "DateOnly, TimeOnly, TimeSpan, decimal, double, float or an integer of up to 64 bits."),
    };
}
