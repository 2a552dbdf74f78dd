using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace TemporalSql.InMemory.Kernels;

/// <summary>
/// Asks for memory ahead of its use, so that cache misses overlap. It changes no result, and a stale address is
/// harmless.
/// </summary>
internal static unsafe class Prefetch
{
    public const int LongsPerLine = LineBytes / sizeof(long), IntsPerLine = LineBytes / sizeof(int);

    /// <summary>How many ints ahead a scan asks: about what the memory can deliver while one request waits.</summary>
    public const int Distance = 768;

    private const int LineBytes = 64;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Line<T>(T[] array, int index)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array)) + index);
        }
    }

    /// <summary>Asks for a length of ints that lies <see cref="Distance"/> past a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Ahead(ref int place, int length)
    {
        int* first = (int*)Unsafe.AsPointer(ref place) + Distance;
        for (int line = 0; Sse.IsSupported && line < (length + IntsPerLine - 1) / IntsPerLine; line++)
        {
            Sse.Prefetch0(first + line * IntsPerLine);
        }
    }

    /// <summary>Asks for [from, to), but no further than <see cref="Distance"/>, where a scan takes over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Beginning(int[] column, int from, int to)
    {
        for (int left = Math.Min(to - from, Distance); left > 0; left -= IntsPerLine, from += IntsPerLine)
        {
            Line(column, from);
        }
    }

    /// <summary>
    /// Asks for an object's first bytes. Its address is taken as a number, since even a check for null would wait for
    /// the first line.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Head(object target, int bytes) => Lines((byte*)Unsafe.As<object, nint>(ref target), bytes);

    /// <summary>Likewise asks for a column's header and a set of its blocks, each of so many elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Blocks<T>(T[] column, ulong blocks, int elements)
    {
        if (blocks == 0)
        {
            return;
        }

        byte* header = (byte*)Unsafe.As<T[], nint>(ref column);
        int bytes = elements * Unsafe.SizeOf<T>();
        Lines(header, 1);
        while (blocks != 0)
        {
            (int first, int count) = BlockSet.TakeRun(ref blocks);
            Lines(header + 2 * sizeof(nint) + first * bytes, count * bytes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Lines(byte* first, int bytes)
    {
        if (Sse.IsSupported)
        {
            byte* last = first + bytes - 1;
            for (; first < last; first += LineBytes)
            {
                Sse.Prefetch0(first);
            }

            Sse.Prefetch0(last);
        }
    }
}
