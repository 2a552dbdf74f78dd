using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace TemporalSql.InMemory.Kernels;

/// <summary>
/// Tests or selects a block of 32 rows of one column. Bit i of a mask is row i. Each kernel is given the widest vector
/// that it may use, in bits, where 0 is its scalar twin; callers pass <see cref="Widest"/>.
/// </summary>
internal static class BlockFilter
{
    public const int Rows = 32;

    public static int Widest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.IsHardwareAccelerated ? 512 : Vector128.IsHardwareAccelerated ? 128 : 0;
    }

    /// <summary>An element, with no bounds check, which would wait for the array's header.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(T[] column, int index) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(column), index);

    /// <summary>Which of the codes in 64 bytes are less than a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Below<T>(int bits, ref T codes, T limit)
        where T : unmanaged, IComparable<T>
    {
        if (bits == 512)
        {
            return Vector512.LessThan(Vector512.LoadUnsafe(ref codes), Vector512.Create(limit))
                .ExtractMostSignificantBits();
        }

        ulong mask = 0;
        for (int i = 0; i < Vector512<T>.Count; i += bits == 0 ? 1 : Vector128<T>.Count)
        {
            ref T code = ref Unsafe.Add(ref codes, i);
            mask |= (ulong)(bits == 0
                ? Unsafe.BitCast<bool, byte>(code.CompareTo(limit) < 0)
                : Vector128.LessThan(Vector128.LoadUnsafe(ref code), Vector128.Create(limit))
                    .ExtractMostSignificantBits()) << i;
        }

        return mask;
    }

    /// <summary>Those of some rows whose value lies from min to max by its CompareTo.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Between<T>(int bits, ref T values, uint rows, T min, T max)
        where T : struct, IComparable<T>
    {
        // Vectors put a NaN in no range. CompareTo agrees, unless the range begins at one.
        if (bits == 0 || !Vector128<T>.IsSupported || min is float.NaN or double.NaN)
        {
            return Compared(ref values, rows, min, max);
        }

        // A block of bytes would fill only half of the widest vector.
        bool wide = bits == 512 && Vector512<T>.Count <= Rows;
        ulong mask = 0;
        for (int i = 0; i < Rows; i += wide ? Vector512<T>.Count : Vector128<T>.Count)
        {
            mask |= wide
                ? Within(Vector512.LoadUnsafe(ref values, (nuint)i), min, max) << i
                : Within(Vector128.LoadUnsafe(ref values, (nuint)i), min, max) << i;
        }

        return rows & (uint)mask;
    }

    /// <summary>Writes the ids of some rows to the front of a block's worth of room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Select(int bits, ref int ids, uint rows, ref int destination)
    {
        if (bits > 0 && Avx2.IsSupported)
        {
            ref int rest = ref Unsafe.Add(ref destination, BitOperations.PopCount(rows & 0xFFFF));
            Lanes.Keep(ref ids, rows & 0xFFFF, ref destination);
            Lanes.Keep(ref Unsafe.Add(ref ids, Lanes.Count), rows >> Lanes.Count, ref rest);
            return;
        }

        for (int written = 0; rows != 0; rows &= rows - 1)
        {
            Unsafe.Add(ref destination, written++) = Unsafe.Add(ref ids, BitOperations.TrailingZeroCount(rows));
        }
    }

    /// <summary>The same for a block of eight rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SelectEight(int bits, ref int ids, uint rows, ref int destination)
    {
        if (bits > 0 && Avx2.IsSupported)
        {
            Lanes.KeepOfEight(ref ids, rows, ref destination);
            return;
        }

        Select(bits: 0, ref ids, rows, ref destination);
    }

    private static uint Compared<T>(ref T values, uint rows, T min, T max)
        where T : struct, IComparable<T>
    {
        for (uint rest = rows; rest != 0; rest &= rest - 1)
        {
            int row = BitOperations.TrailingZeroCount(rest);
            ref T value = ref Unsafe.Add(ref values, row);
            rows ^= value.CompareTo(min) >= 0 && value.CompareTo(max) <= 0 ? 0 : 1u << row;
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Within<T>(Vector512<T> values, T min, T max) =>
        (Vector512.GreaterThanOrEqual(values, Vector512.Create(min))
            & Vector512.LessThanOrEqual(values, Vector512.Create(max))).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Within<T>(Vector128<T> values, T min, T max) =>
        (Vector128.GreaterThanOrEqual(values, Vector128.Create(min))
            & Vector128.LessThanOrEqual(values, Vector128.Create(max))).ExtractMostSignificantBits();
}
