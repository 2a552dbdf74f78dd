using System.Numerics;
using System.Runtime.CompilerServices;
using TemporalSql.Core;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>How the rows of a block lie in a slot, as sets of lanes.</summary>
/// <param name="Starting">They start in it.</param>
/// <param name="Meeting">They start by its end, and end from its start on.</param>
/// <param name="Full">They cover all of it.</param>
internal readonly record struct SlotMarks(uint Starting, uint Meeting, uint Full)
{
    public uint Present => Starting | Meeting;

    public uint Partial => Meeting & ~Full;

    /// <summary>Reversed rows that end before the slot. Even a full row may not match them.</summary>
    public uint Astray => Starting & ~Meeting;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SlotMarks Of(in RowBlock block, Interval slot) => new(
        block.Inside(EndpointBox.All with { StartMin = slot.Start, StartMax = slot.End }),
        block.Inside(EndpointBox.Touching(slot.Start, slot.End)),
        block.Inside(EndpointBox.Touching(slot.End, slot.Start)));

    public static int CountPresent(ReadOnlySpan<RowBlock> rows, Interval slot)
    {
        int count = 0;
        foreach (ref readonly RowBlock block in rows)
        {
            count += BitOperations.PopCount(Of(block, slot).Present);
        }

        return count;
    }
}
