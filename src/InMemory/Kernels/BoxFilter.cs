using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using TemporalSql.Core;

namespace TemporalSql.InMemory.Kernels;

/// <summary>Tests eight rows against a box, which must not be empty. Bit i of the result is row i.</summary>
internal interface IBoxTest
{
    static abstract uint Mask(ref long starts, ref long ends, in EndpointBox box);
}

/// <summary>
/// Selects or counts the rows inside a box, eight at a time and without a branch on the data.
/// Columns and the destination must have <see cref="Padding"/> elements to spare past the rows.
/// </summary>
internal static class BoxFilter
{
    // The most ids that a kernel reads or writes at once: one vector of 512 bits.
    public const int Padding = 16;

    /// <summary>Writes the ids of the rows inside the box and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Select(
        ref long starts, ref long ends, ref int ids, int length, in EndpointBox box, ref int destination) =>
        Select<Widest>(ref starts, ref ends, ref ids, length, box, ref destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count(ref long starts, ref long ends, int length, in EndpointBox box) =>
        Count<Widest>(ref starts, ref ends, length, box);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Select<TTest>(
        ref long starts, ref long ends, ref int ids, int length, in EndpointBox box, ref int destination)
        where TTest : struct, IBoxTest
    {
        EndpointBox local = box;
        int written = 0;
        for (int i = 0; i < length; i += 8)
        {
            uint mask =
                TTest.Mask(ref Unsafe.Add(ref starts, i), ref Unsafe.Add(ref ends, i), local) & Live(length - i);
            if (Avx2.IsSupported && typeof(TTest) != typeof(Scalar) && typeof(TTest) != typeof(Lanes128))
            {
                Lanes.KeepOfEight(ref Unsafe.Add(ref ids, i), mask, ref Unsafe.Add(ref destination, written));
                written += BitOperations.PopCount(mask);
            }
            else
            {
                for (int lane = 0; lane < 8; lane++)
                {
                    Unsafe.Add(ref destination, written) = Unsafe.Add(ref ids, i + lane);
                    written += (int)(mask >> lane & 1);
                }
            }
        }

        return written;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count<TTest>(ref long starts, ref long ends, int length, in EndpointBox box)
        where TTest : struct, IBoxTest
    {
        EndpointBox local = box;
        int count = 0;
        for (int i = 0; i < length; i += 8)
        {
            count += BitOperations.PopCount(
                TTest.Mask(ref Unsafe.Add(ref starts, i), ref Unsafe.Add(ref ends, i), local) & Live(length - i));
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Live(int remaining) => (1u << Math.Min(remaining, 8)) - 1;

    internal readonly struct Widest : IBoxTest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static uint Mask(ref long starts, ref long ends, in EndpointBox box) =>
            Vector512.IsHardwareAccelerated ? Lanes512.Mask(ref starts, ref ends, box)
            : Vector256.IsHardwareAccelerated ? Lanes256.Mask(ref starts, ref ends, box)
            : Vector128.IsHardwareAccelerated ? Lanes128.Mask(ref starts, ref ends, box)
            : Scalar.Mask(ref starts, ref ends, box);
    }

    internal readonly struct Lanes512 : IBoxTest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static uint Mask(ref long starts, ref long ends, in EndpointBox box)
        {
            Vector512<long> s = Vector512.LoadUnsafe(ref starts), e = Vector512.LoadUnsafe(ref ends);
            return (uint)(Vector512.GreaterThanOrEqual(s, Vector512.Create(box.StartMin))
                & Vector512.LessThanOrEqual(s, Vector512.Create(box.StartMax))
                & Vector512.GreaterThanOrEqual(e, Vector512.Create(box.EndMin))
                & Vector512.LessThanOrEqual(e, Vector512.Create(box.EndMax)))
                .ExtractMostSignificantBits();
        }
    }

    internal readonly struct Lanes256 : IBoxTest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static uint Mask(ref long starts, ref long ends, in EndpointBox box) =>
            ~(Outside(ref starts, ref ends, 0, box) | Outside(ref starts, ref ends, 4, box)) & 0xFF;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static uint Outside(ref long starts, ref long ends, int at, in EndpointBox box)
        {
            Vector256<long> s = Vector256.LoadUnsafe(ref starts, (nuint)at);
            Vector256<long> e = Vector256.LoadUnsafe(ref ends, (nuint)at);
            return (Vector256.LessThan(s, Vector256.Create(box.StartMin))
                | Vector256.GreaterThan(s, Vector256.Create(box.StartMax))
                | Vector256.LessThan(e, Vector256.Create(box.EndMin))
                | Vector256.GreaterThan(e, Vector256.Create(box.EndMax)))
                .ExtractMostSignificantBits() << at;
        }
    }

    internal readonly struct Lanes128 : IBoxTest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static uint Mask(ref long starts, ref long ends, in EndpointBox box) =>
            ~(Outside(ref starts, ref ends, 0, box) | Outside(ref starts, ref ends, 2, box)
                | Outside(ref starts, ref ends, 4, box) | Outside(ref starts, ref ends, 6, box)) & 0xFF;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static uint Outside(ref long starts, ref long ends, int at, in EndpointBox box)
        {
            Vector128<long> s = Vector128.LoadUnsafe(ref starts, (nuint)at);
            Vector128<long> e = Vector128.LoadUnsafe(ref ends, (nuint)at);
            return (Vector128.LessThan(s, Vector128.Create(box.StartMin))
                | Vector128.GreaterThan(s, Vector128.Create(box.StartMax))
                | Vector128.LessThan(e, Vector128.Create(box.EndMin))
                | Vector128.GreaterThan(e, Vector128.Create(box.EndMax)))
                .ExtractMostSignificantBits() << at;
        }
    }

    internal readonly struct Scalar : IBoxTest
    {
        public static uint Mask(ref long starts, ref long ends, in EndpointBox box)
        {
            uint mask = 0;
            for (int lane = 0; lane < 8; lane++)
            {
                mask |= (box.Contains(Unsafe.Add(ref starts, lane), Unsafe.Add(ref ends, lane)) ? 1u : 0u) << lane;
            }

            return mask;
        }
    }
}
