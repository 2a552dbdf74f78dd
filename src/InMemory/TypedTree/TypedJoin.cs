using TemporalSql.Core;
using TemporalSql.InMemory.Joins;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>
/// One join of a type in one tree with a type in another, by the paper's section 7.1 or by a sweep. The side with fewer
/// rows is the paper's source, and the other its target.
/// </summary>
internal sealed class TypedJoin
{
    // Of 24, 64 and 160, this was the quickest in the benchmarks' "pairs" section.
    private const int FewRows = 160;

    // In nanoseconds, fitted to that section: to begin testing a row against a list, to test a block, to take a row
    // through the halving of a slot, and to copy, sort and sweep a row.
    private const double TestCost = 40, BlockCost = 3, HalvedRowCost = 700, SweptRowCost = 110;

    // Enough to tell costs apart that differ severalfold; where they are closer, either way will do.
    private const int MostSampled = 32, ListsPerSampled = 8;

    // So that the workers finish together.
    private const int Chunks = 64;

    private readonly bool _sourceIsLeft;
    private readonly TypedRows _source, _target;
    private readonly (SlotList List, Interval Slot)[] _lists;

    public TypedJoin(TypedRows left, TypedRows right)
    {
        _sourceIsLeft = left.Count <= right.Count;
        (_source, _target) = _sourceIsLeft ? (left, right) : (right, left);
        _lists = [.. _source.Lists];
    }

    private interface IMeeting
    {
        /// <summary>Takes a list of each side, and the time that their slots share.</summary>
        void Meet(ReadOnlySpan<RowBlock> source, ReadOnlySpan<RowBlock> target, Interval slot);
    }

    /// <summary>Whether a sample of the source's slots says that they will cost less than the sweep.</summary>
    public bool PrefersSlots()
    {
        int sampled = Math.Min(MostSampled, (_lists.Length + ListsPerSampled - 1) / ListsPerSampled);
        Estimate estimate = default;
        for (long i = 0; i < sampled; i++)
        {
            estimate = Meet((int)((2 * i + 1) * _lists.Length / (2 * sampled)), estimate);
        }

        double listsEach = Math.Max(1.0, (double)_lists.Length / Environment.ProcessorCount);
        return estimate.Cost * listsEach <= sampled * SweptRowCost * ((double)_source.Count + _target.Count);
    }

    public IReadOnlyList<TSink> BySlots<TSink>(Func<TSink> createSink, int fewRows = FewRows)
        where TSink : IPairSink
    {
        void Work(int from, int to, ref TSink sink)
        {
            Pairing<TSink> pairing = new(new(sink, fewRows), _sourceIsLeft);
            for (int list = from; list < to; list++)
            {
                pairing = Meet(list, pairing);
            }

            sink = pairing.Pairer.Close();
        }

        return Workers.Run(_lists.Length, createSink, Work, size: 1 + _lists.Length / Chunks);
    }

    public IReadOnlyList<TSink> BySweep<TSink>(Func<TSink> createSink)
        where TSink : IPairSink
    {
        (JoinInput source, JoinInput target) = (_source.Sorted(), _target.Sorted());
        return IntervalJoin.Sweep(_sourceIsLeft ? source : target, _sourceIsLeft ? target : source, createSink);
    }

    /// <summary>Takes one of the source's slots down the target, to each node and each slot that it overlaps.</summary>
    private TMeeting Meet<TMeeting>(int list, TMeeting meeting)
        where TMeeting : struct, IMeeting
    {
        (SlotList source, Interval slot) = _lists[list];
        Reader<TMeeting> reader = new(source, source.Reach(slot), meeting);
        if (reader.Reach.Start <= reader.Reach.End)
        {
            _target.Read(EndpointBox.Touching(reader.Reach.Start, reader.Reach.End), ref reader);
        }

        return reader.Meeting;
    }

    private struct Reader<TMeeting>(SlotList source, Interval reach, TMeeting meeting) : ISlotReader
        where TMeeting : struct, IMeeting
    {
        public readonly Interval Reach = reach;
        public TMeeting Meeting = meeting;

        public readonly long Threshold => long.MinValue;

        public void Read(in SlotList list, Interval slot) =>
            Meeting.Meet(source.All, list.All, new(Math.Max(Reach.Start, slot.Start), Math.Min(Reach.End, slot.End)));
    }

    private struct Pairing<TSink>(SlotPairer<TSink> pairer, bool sourceIsLeft) : IMeeting
        where TSink : IPairSink
    {
        public SlotPairer<TSink> Pairer = pairer;

        public void Meet(ReadOnlySpan<RowBlock> source, ReadOnlySpan<RowBlock> target, Interval slot) =>
            Pairer.Pair(source, target, slot, sourceIsLeft);
    }

    private struct Estimate : IMeeting
    {
        public double Cost;

        public void Meet(ReadOnlySpan<RowBlock> source, ReadOnlySpan<RowBlock> target, Interval slot)
        {
            double rows = SlotMarks.CountPresent(source, slot);
            double tested = rows * (TestCost + BlockCost * target.Length);
            double halved = HalvedRowCost * (rows + target.Length * RowBlock.Rows);
            Cost += BlockCost * source.Length + Math.Min(tested, halved);
        }
    }
}
