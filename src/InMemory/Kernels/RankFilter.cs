using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TemporalSql.InMemory.Kernels;

/// <summary>Tests sixteen rows from a position on. Bit i of the result is row i.</summary>
internal interface IRankTest
{
    uint Mask(int position);

    /// <summary>Asks for the memory that <see cref="Mask"/> will read.</summary>
    void Fetch(int position);
}

/// <summary>Passes the rows whose values in a column lie within a stretch, which must not run backwards.</summary>
internal readonly struct RankTest(int[] column, Stretch allowed) : IRankTest
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Mask(int position) => Lanes.Within(
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(column), position), allowed.From, (uint)allowed.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fetch(int position) => Prefetch.Line(column, position);
}

internal readonly struct BothTests(RankTest one, RankTest other) : IRankTest
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Mask(int position) => one.Mask(position) & other.Mask(position);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fetch(int position)
    {
        one.Fetch(position);
        other.Fetch(position);
    }
}

/// <summary>
/// Selects or counts the rows that pass a test, without a branch on the data. Columns and the destination must have
/// <see cref="Lanes.Count"/> elements to spare past the rows.
/// </summary>
internal static class RankFilter
{
    /// <summary>Asks for the first rows of a long scan. Selecting asks for the others as it goes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch<TTest>(int[] ids, Stretch rows, TTest test)
        where TTest : struct, IRankTest
    {
        for (int ahead = 0; ahead < Prefetch.Distance && rows.Length > Prefetch.Distance; ahead += Lanes.Count)
        {
            Prefetch.Line(ids, rows.From + ahead);
            test.Fetch(rows.From + ahead);
        }
    }

    /// <summary>Writes the ids of those that pass among the first rows, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Select<TTest>(int[] ids, Stretch rows, int first, TTest test, ref int destination)
        where TTest : struct, IRankTest
    {
        int written = 0;
        for (int row = rows.From, to = row + Math.Min(first, rows.Length); row < to; row += Lanes.Count)
        {
            if (rows.To - row > Prefetch.Distance)
            {
                Prefetch.Line(ids, row + Prefetch.Distance);
                test.Fetch(row + Prefetch.Distance);
            }

            uint mask = test.Mask(row) & Live(to - row);
            ref int source = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(ids), row);
            Lanes.Keep(ref source, mask, ref Unsafe.Add(ref destination, written));
            written += BitOperations.PopCount(mask);
        }

        return written;
    }

    public static int Count(Stretch rows, RankTest test)
    {
        int count = 0;
        for (int row = rows.From; row < rows.To; row += Lanes.Count)
        {
            count += BitOperations.PopCount(test.Mask(row) & Live(rows.To - row));
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Live(int remaining) => (1u << Math.Min(remaining, Lanes.Count)) - 1;
}
