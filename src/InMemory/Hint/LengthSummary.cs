using System.Runtime.CompilerServices;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.Hint;

/// <summary>
/// Roughly the least and greatest length of the rows whose starts, or whose ends, lie in each slot of time. In the
/// paper a row's level tells its length, and a search skips the levels that cannot match. This does that job, and is
/// small enough to stay in the processor's cache.
/// </summary>
internal sealed class LengthSummary
{
    // More slots would rule out more searches, but be less often in the cache.
    private const int RowsPerSlot = 8;

    // Of a float's 23 bits of fraction, two are kept: four grades for each doubling, and 256 for all lengths.
    private const int DroppedBits = 21;

    private readonly Scale _slots;
    private readonly (byte Least, byte Greatest)[] _grades;

    /// <param name="endpoints">Ascending.</param>
    /// <param name="others">The rows' other endpoints.</param>
    /// <param name="otherRanks">Where each row's lies among those.</param>
    public LengthSummary(long[] endpoints, long[] others, int[] otherRanks)
    {
        _slots = Scale.OfSorted(endpoints, endpoints.Length / RowsPerSlot);
        _grades = new (byte, byte)[_slots.Last + 1];
        _grades.AsSpan().Fill((byte.MaxValue, 0));
        for (int i = 0; i < endpoints.Length; i++)
        {
            ref (byte Least, byte Greatest) slot = ref _grades[_slots.CellOf(endpoints[i])];
            long other = others[otherRanks[i]];
            byte grade = Grade((ulong)(Math.Max(endpoints[i], other) - Math.Min(endpoints[i], other)));
            slot = (Math.Min(slot.Least, grade), Math.Max(slot.Greatest, grade));
        }
    }

    public long Bytes => 2L * _grades.Length;

    /// <summary>False only if no row has both this endpoint and such a length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayHold(long endpoint, ulong shortest, ulong longest)
    {
        ref (byte Least, byte Greatest) slot = ref _grades[_slots.CellOf(endpoint)];
        return slot.Least <= Grade(longest) && slot.Greatest >= Grade(shortest);
    }

    // A float's bits rise with its value, by the same amount for each doubling.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte Grade(ulong length)
    {
        int bits = BitConverter.SingleToInt32Bits((long)(length >> 1) + 1f) - BitConverter.SingleToInt32Bits(1f);
        return (byte)(bits >> DroppedBits);
    }
}
