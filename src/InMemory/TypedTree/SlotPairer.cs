using System.Numerics;
using TemporalSql.Core;
using Blocks = System.ReadOnlySpan<TemporalSql.InMemory.TypedTree.RowBlock>;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>
/// Finds the pairs of two lists within a slot, by the three cases of the paper's section 7.1. A full row pairs with the
/// other list's full and partial rows untested, and only partial rows are tested against each other. Where those are
/// many the slot is halved, which makes most of them full in turn.
/// </summary>
/// <remarks>Two rows may share many slots, so a pair belongs to the one in which the later row starts.</remarks>
/// <param name="sink">Takes the pairs.</param>
/// <param name="fewRows">Testing so few rows against a list is quicker than sorting its rows out.</param>
internal struct SlotPairer<TSink>(TSink sink, int fewRows)
    where TSink : IPairSink
{
    private Pooled<int> _ids = new(256), _otherIds = new(256);

    public TSink Close()
    {
        _ids.Release();
        _otherIds.Release();
        return sink;
    }

    /// <summary>The other list is not read unless some row of the first is in the slot.</summary>
    public void Pair(Blocks rows, Blocks others, Interval slot, bool areLeft)
    {
        int present = SlotMarks.CountPresent(rows, slot), room = others.Length * RowBlock.Rows;
        if (Math.Min(present, room) > fewRows)
        {
            Split(rows, others, slot, areLeft);
        }
        else if (present > room)
        {
            Test(others, marks => marks.Present, rows, slot, !areLeft);
        }
        else if (present > 0)
        {
            Test(rows, marks => marks.Present, others, slot, areLeft);
        }
    }

    private static Span<int> Select(Blocks rows, Func<SlotMarks, uint> chosen, Interval slot, ref Pooled<int> ids)
    {
        (ids.Count, int found) = (0, 0);
        Span<int> room = ids.Extend(rows.Length * RowBlock.Rows);
        foreach (ref readonly RowBlock block in rows)
        {
            found += block.Select(chosen(SlotMarks.Of(block, slot)), room[found..]);
        }

        return room[..found];
    }

    /// <summary>Copies the partial rows, and widens a stretch to take in those that start in the slot.</summary>
    private static Pooled<RowBlock> Partial(Blocks rows, Interval slot, ref Interval starts)
    {
        (Pooled<RowBlock> partial, int count, long first, long last) = (new(rows.Length), 0, starts.Start, starts.End);
        Span<RowBlock> room = partial.Extend(rows.Length);
        room.Clear();
        foreach (ref readonly RowBlock block in rows)
        {
            for (uint lanes = SlotMarks.Of(block, slot).Partial; lanes != 0; lanes &= lanes - 1, count++)
            {
                TypedRow row = block.Row(BitOperations.TrailingZeroCount(lanes));
                room[count / RowBlock.Rows].Put(count % RowBlock.Rows, row);
                first = Math.Min(first, row.Start < slot.Start ? first : row.Start);
                last = Math.Max(last, row.Start);
            }
        }

        (partial.Count, starts) = (RowBlock.For(count), new(first, last));
        return partial;
    }

    private void Split(Blocks rows, Blocks others, Interval slot, bool areLeft)
    {
        Test(rows, marks => marks.Astray, others, slot, areLeft);
        Test(others, marks => marks.Astray, rows, slot, !areLeft);
        Interval starts = new(long.MaxValue, long.MinValue);
        Pooled<RowBlock> partial = Partial(rows, slot, ref starts), otherPartial = Partial(others, slot, ref starts);
        PairFull(rows, others, slot, areLeft);
        PairFull(others, partial.Items, slot, !areLeft);
        if (starts.Start <= starts.End)
        {
            long middle = starts.Start + (long)((ulong)(starts.End - starts.Start) / 2);
            Pair(partial.Items, otherPartial.Items, starts with { End = middle }, areLeft);
            if (middle < starts.End)
            {
                Pair(partial.Items, otherPartial.Items, starts with { Start = middle + 1 }, areLeft);
            }
        }

        partial.Release();
        otherPartial.Release();
    }

    /// <summary>Full with full, and full with partial. One row of a pair must start in the slot.</summary>
    private void PairFull(Blocks rows, Blocks others, Interval slot, bool areLeft)
    {
        PairAll(
            Select(rows, marks => marks.Full & marks.Starting, slot, ref _ids),
            Select(others, marks => marks.Meeting, slot, ref _otherIds),
            areLeft);
        PairAll(
            Select(rows, marks => marks.Full & ~marks.Starting, slot, ref _ids),
            Select(others, marks => marks.Meeting & marks.Starting, slot, ref _otherIds),
            areLeft);
    }

    /// <summary>The longer of the two goes out as a span.</summary>
    private void PairAll(ReadOnlySpan<int> ids, ReadOnlySpan<int> otherIds, bool areLeft)
    {
        bool areFewer = ids.Length <= otherIds.Length;
        foreach (int id in areFewer ? ids : otherIds)
        {
            IntervalJoin.Emit(id, areFewer ? otherIds : ids, areLeft == areFewer, ref sink);
        }
    }

    /// <summary>Tests some of a list's rows, which must be in the slot, against all of another's.</summary>
    private void Test(Blocks rows, Func<SlotMarks, uint> chosen, Blocks others, Interval slot, bool areLeft)
    {
        _ids.Count = 0;
        Span<int> room = _ids.Extend(others.Length * RowBlock.Rows);
        foreach (ref readonly RowBlock block in rows)
        {
            for (uint lanes = chosen(SlotMarks.Of(block, slot)); lanes != 0; lanes &= lanes - 1)
            {
                (long start, long end, _, int id, _) = block.Row(BitOperations.TrailingZeroCount(lanes));
                long earliest = start < slot.Start ? slot.Start : long.MinValue;
                (EndpointBox box, int found) = (new(earliest, Math.Min(end, slot.End), start, long.MaxValue), 0);
                foreach (ref readonly RowBlock other in others)
                {
                    found += other.Select(other.Inside(box), room[found..]);
                }

                IntervalJoin.Emit(id, room[..found], areLeft, ref sink);
            }
        }
    }
}
