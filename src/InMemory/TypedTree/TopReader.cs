using System.Numerics;
using System.Runtime.CompilerServices;
using TemporalSql.Core;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>The paper's Algorithm 2: the heads of the lists that a point or window query reaches.</summary>
internal readonly struct TopReader<TFilter>(EndpointBox box, BestRows best, TFilter filter) : ISlotReader
    where TFilter : struct, ITypedFilter
{
    public long Threshold => best.Threshold;

    public void Read(in SlotList list, Interval slot)
    {
        EndpointBox unread = box with { StartMin = Math.Max(box.StartMin, slot.Start) };
        if (unread.IsEmpty)
        {
            return;
        }

        list.FetchHead();
        foreach (ref readonly RowBlock block in list.Ranked)
        {
            if (block.Ranked(0).Key < best.Threshold || !Offer(block, block.Inside(unread), inOrder: true))
            {
                break;
            }
        }

        foreach (ref readonly RowBlock block in list.Later)
        {
            Offer(block, block.Inside(unread), inOrder: false);
        }

        best.Merge();
    }

    /// <summary>In rank order, the first row that is turned away ends the list. Returns whether it goes on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Offer(in RowBlock block, uint lanes, bool inOrder)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            if (!best.Admits(block.Ranked(lane)))
            {
                if (inOrder)
                {
                    return false;
                }
            }
            else if (filter.Passes(block.Row(lane)))
            {
                best.Add(block.Ranked(lane));
            }
        }

        return true;
    }
}
