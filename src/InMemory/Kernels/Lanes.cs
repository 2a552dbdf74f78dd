using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace TemporalSql.InMemory.Kernels;

/// <summary>Work on sixteen 32-bit values at once. All are read and written, with no check of bounds.</summary>
internal interface ILanes
{
    /// <summary>Bit i is set if value i less <paramref name="low"/>, unsigned, is under the width.</summary>
    static abstract uint Within(ref int values, int low, uint width);

    /// <summary>Writes first the values whose bits are set. What follows them means nothing.</summary>
    static abstract void Keep(ref int values, uint mask, ref int destination);

    /// <summary>
    /// Writes the ids of a tile of <see cref="PackedRuns"/>: its sixteen first ids, and then those after each step.
    /// </summary>
    static abstract void Follow(ref int tile, int stepBytes, ref int destination);
}

/// <summary>The widest <see cref="ILanes"/> that the processor has.</summary>
internal static class Lanes
{
    public const int Count = 16;

    /// <summary>How many ids a lane gets from a tile.</summary>
    public const int Chain = 16;

    // For each 8-bit mask, the lanes whose bits are set, packed to the front.
    private static readonly ulong[] PackedLanes = [.. Enumerable.Range(0, 256).Select(mask => Enumerable.Range(0, 8)
        .Reverse()
        .Where(lane => (mask >> lane & 1) != 0)
        .Aggregate(0UL, (packed, lane) => packed << 8 | (uint)lane))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Within(ref int values, int low, uint width) =>
        Vector512.IsHardwareAccelerated ? Of512.Within(ref values, low, width)
        : Vector128.IsHardwareAccelerated ? Of256.Within(ref values, low, width)
        : Scalar.Within(ref values, low, width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Keep(ref int values, uint mask, ref int destination) =>
        Of512.Keep(ref values, mask, ref destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Follow(ref int tile, int stepBytes, ref int destination) =>
        Of512.Follow(ref tile, stepBytes, ref destination);

    /// <summary><see cref="ILanes.Keep"/> for eight values. Needs AVX2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void KeepOfEight(ref int values, uint mask, ref int destination)
    {
        Vector256<int> lanes = Avx2.ConvertToVector256Int32(Vector128.CreateScalarUnsafe(PackedLanes[mask]).AsByte());
        Avx2.PermuteVar8x32(Vector256.LoadUnsafe(ref values), lanes).StoreUnsafe(ref destination);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref byte StepsOf(ref int tile) => ref Unsafe.As<int, byte>(ref Unsafe.Add(ref tile, Count));

    /// <summary>Leaves to <see cref="Of256"/> any work whose instruction is missing.</summary>
    internal readonly struct Of512 : ILanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static uint Within(ref int values, int low, uint width) => (uint)Vector512
            .LessThan((Vector512.LoadUnsafe(ref values) - Vector512.Create(low)).AsUInt32(), Vector512.Create(width))
            .ExtractMostSignificantBits();

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Keep(ref int values, uint mask, ref int destination)
        {
            if (Vector512.IsHardwareAccelerated && Avx512F.IsSupported)
            {
                Vector512<int> bits = Vector512.Create(
                    1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
                Vector512<int> kept = Vector512.Equals(Vector512.Create((int)mask) & bits, bits);
                Avx512F.Compress(Vector512<int>.Zero, kept, Vector512.LoadUnsafe(ref values))
                    .StoreUnsafe(ref destination);
                return;
            }
            Of256.Keep(ref values, mask, ref destination);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Follow(ref int tile, int stepBytes, ref int destination)
        {
            if (!Vector512.IsHardwareAccelerated || !Avx512F.IsSupported)
            {
                Of256.Follow(ref tile, stepBytes, ref destination);
                return;
            }

            Vector512<int> ids = Vector512.LoadUnsafe(ref tile);
            ids.StoreUnsafe(ref destination);
            ref byte steps = ref StepsOf(ref tile);

            // Three steps to a turn, so that counting the turns does not hold up the stores.
            for (nuint at = 0; at < Count * (Chain - 1); at += 3 * Count)
            {
                ids = Step(ids, ref steps, stepBytes, at, ref destination);
                ids = Step(ids, ref steps, stepBytes, at + Count, ref destination);
                ids = Step(ids, ref steps, stepBytes, at + 2 * Count, ref destination);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector512<int> Step(
            Vector512<int> ids, ref byte steps, int stepBytes, nuint at, ref int destination)
        {
            ids += stepBytes == 0 ? Vector512<int>.One
                : stepBytes == 1 ? Avx512F.ConvertToVector512Int32(Vector128.LoadUnsafe(ref steps, at))
                : Avx512F.ConvertToVector512Int32(Vector256.LoadUnsafe(ref Unsafe.As<byte, ushort>(ref steps), at));
            ids.StoreUnsafe(ref destination, at + Count);
            return ids;
        }
    }

    /// <summary>Where vectors have 128 bits, the runtime does each of these in two halves.</summary>
    internal readonly struct Of256 : ILanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static uint Within(ref int values, int low, uint width) =>
            EightWithin(ref values, low, width) | EightWithin(ref Unsafe.Add(ref values, 8), low, width) << 8;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Keep(ref int values, uint mask, ref int destination)
        {
            if (Avx2.IsSupported)
            {
                ref int rest = ref Unsafe.Add(ref destination, BitOperations.PopCount(mask & 0xFF));
                KeepOfEight(ref values, mask & 0xFF, ref destination);
                KeepOfEight(ref Unsafe.Add(ref values, 8), mask >> 8, ref rest);
            }
            else
            {
                Scalar.Keep(ref values, mask, ref destination);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Follow(ref int tile, int stepBytes, ref int destination)
        {
            Vector256<int> low = Vector256.LoadUnsafe(ref tile), high = Vector256.LoadUnsafe(ref tile, 8);
            low.StoreUnsafe(ref destination);
            high.StoreUnsafe(ref destination, 8);
            ref byte steps = ref StepsOf(ref tile);
            for (nuint at = 0; at < Count * (Chain - 1); at += Count)
            {
                Vector256<ushort> step = stepBytes == 0 ? Vector256<ushort>.One
                    : stepBytes == 1 ? Vector256.WidenLower(Vector128.LoadUnsafe(ref steps, at).ToVector256Unsafe())
                    : Vector256.LoadUnsafe(ref Unsafe.As<byte, ushort>(ref steps), at);
                (low += Vector256.WidenLower(step).AsInt32()).StoreUnsafe(ref destination, at + Count);
                (high += Vector256.WidenUpper(step).AsInt32()).StoreUnsafe(ref destination, at + Count + 8);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static uint EightWithin(ref int values, int low, uint width) => Vector256
            .LessThan((Vector256.LoadUnsafe(ref values) - Vector256.Create(low)).AsUInt32(), Vector256.Create(width))
            .ExtractMostSignificantBits();
    }

    internal readonly struct Scalar : ILanes
    {
        public static uint Within(ref int values, int low, uint width)
        {
            uint mask = 0;
            for (int lane = 0; lane < Count; lane++)
            {
                mask |= ((uint)(Unsafe.Add(ref values, lane) - low) < width ? 1u : 0u) << lane;
            }

            return mask;
        }

        public static void Keep(ref int values, uint mask, ref int destination)
        {
            for (int lane = 0, written = 0; lane < Count; lane++)
            {
                Unsafe.Add(ref destination, written) = Unsafe.Add(ref values, lane);
                written += (int)(mask >> lane & 1);
            }
        }

        public static void Follow(ref int tile, int stepBytes, ref int destination)
        {
            ref byte steps = ref StepsOf(ref tile);
            for (int lane = 0; lane < Count; lane++)
            {
                int id = Unsafe.Add(ref destination, lane) = Unsafe.Add(ref tile, lane);
                for (int at = lane; at < Count * (Chain - 1); at += Count)
                {
                    id += stepBytes == 0 ? 1
                        : stepBytes == 1 ? Unsafe.Add(ref steps, at)
                        : Unsafe.Add(ref Unsafe.As<byte, ushort>(ref steps), at);
                    Unsafe.Add(ref destination, at + Count) = id;
                }
            }
        }
    }
}
