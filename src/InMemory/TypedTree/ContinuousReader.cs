using System.Numerics;
using TemporalSql.Core;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>
/// The filter step of a continuous query (Algorithms 4 and 6). A row is offered once for each slot, cut to that slot.
/// </summary>
internal readonly struct ContinuousReader<TFilter>(BestOverTime best, TFilter filter) : ISlotReader
    where TFilter : struct, ITypedFilter
{
    // Covering a whole window k times over takes more rows than covering an instant.
    private const int Heads = 3;

    public long Threshold => long.MinValue;

    public void Read(in SlotList list, Interval slot)
    {
        list.FetchHead(Heads);
        Interval part = new(Math.Max(slot.Start, best.Window.Start), Math.Min(slot.End, best.Window.End));
        EndpointBox box = EndpointBox.Touching(part.Start, part.End);
        Cover cover = new(part, best.K);
        long floor = long.MinValue;
        foreach (ref readonly RowBlock block in list.Ranked)
        {
            for (uint lanes = block.Inside(box); lanes != 0; lanes &= lanes - 1)
            {
                TypedRow row = block.Row(BitOperations.TrailingZeroCount(lanes));
                if (filter.Passes(row) && cover.Add(row.Start, row.End))
                {
                    best.Add(row, part);
                    floor = row.Key;
                }
            }

            // Lemma 4: every lighter row would be pruned too.
            if (cover.IsFull)
            {
                break;
            }
        }

        foreach (ref readonly RowBlock block in list.Later)
        {
            for (uint lanes = block.Inside(box); lanes != 0; lanes &= lanes - 1)
            {
                TypedRow row = block.Row(BitOperations.TrailingZeroCount(lanes));
                if ((row.Key >= floor || !cover.IsFull) && filter.Passes(row))
                {
                    best.Add(row, part);
                }
            }
        }
    }
}
