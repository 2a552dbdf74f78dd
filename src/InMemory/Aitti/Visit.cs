using System.Numerics;
using System.Runtime.CompilerServices;
using TemporalSql.Core;
using TemporalSql.InMemory.Kernels;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.Aitti;

/// <summary>A box of times and a closed range of values.</summary>
internal readonly struct AittiQuery<T>(in EndpointBox box, T min, T max)
{
    public readonly EndpointBox Box = box;
    public readonly T Min = min;
    public readonly T Max = max;
}

/// <summary>One query's work on one leaf, in three stages. Each asks for the memory that the next will read.</summary>
internal struct Visit<T>
    where T : struct, IComparable<T>
{
    private RishLeaf<T> _leaf;
    private Choice _byTime;
    private Choice _byValue;
    private CodeBox _around;
    private CodeBox _within;

    // Whether the range of values ends within the leaf, and if so in which blocks by value.
    private bool _isCut;
    private int _first;
    private int _last;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(in Rish<T>.Entry entry, in AittiQuery<T> query)
    {
        _leaf = entry.Leaf;
        _isCut = Order.Less(entry.First.Key, query.Min) | Order.Less(query.Max, entry.Greatest);
        Prefetch.Head(entry.Leaf, _isCut ? RishLeaf<T>.BytesThroughFences : RishLeaf<T>.BytesThroughByTime);
    }

    /// <summary>The ordered rows are read in one order or the other, and the later rows always by value.</summary>
    public void Choose(in AittiQuery<T> query, bool readsIds)
    {
        RishLeaf<T> leaf = _leaf;
        (_around, _within) = (leaf.Coder.Around(query.Box), leaf.Coder.Within(query.Box));
        (ulong byTime, ulong inTime) = (leaf.ByTime.AnyAdmitted(_around), leaf.ByTime.AllAdmitted(_within));
        _byValue = default;
        if (_isCut || leaf.HasLater)
        {
            ulong touching = leaf.ByValue.AnyAdmitted(_around), byValue = touching & leaf.Later, tested = 0;
            if (_isCut)
            {
                (_first, _last) = (leaf.BlockOf(query.Min, inclusive: false), leaf.BlockOf(query.Max, inclusive: true));
                ulong inRange = touching & BlockSet.Range(_first, _last);
                tested = byValue | 1UL << _first | 1UL << _last;
                if (BitOperations.PopCount(inRange) <= BitOperations.PopCount(byTime))
                {
                    (byTime, byValue) = (0, byValue | inRange);
                }
            }

            // The values at the edges of the range are wanted in either order: by time, they give the range of places.
            _byValue = new(byValue, leaf.ByValue.AllAdmitted(_within), tested);
            leaf.ByValue.Fetch(codes: byValue & ~_byValue.InTime, ids: readsIds ? byValue : 0);
            leaf.Fetch(values: tested, places: _isCut ? byTime : 0);
        }

        _byTime = new(byTime, inTime, _isCut ? byTime : 0);
        leaf.ByTime.Fetch(codes: byTime & ~inTime, ids: readsIds ? byTime : 0);
    }

    public readonly void Read<TSink>(in AittiQuery<T> query, ref IdGatherer<TSink> found)
        where TSink : IRowSink
    {
        foreach (ref readonly AittiRow<T> row in _leaf.Waiting)
        {
            if (query.Box.Contains(row.Start, row.End)
                && !Order.Less(row.Key, query.Min)
                && !Order.Less(query.Max, row.Key))
            {
                found.Take(row.Id);
            }
        }

        if (_byValue.Wanted != 0)
        {
            Read(query, byTime: false, places: default, ref found);
        }

        if (_byTime.Wanted != 0)
        {
            int first = _isCut ? _leaf.PlaceOf(query.Min, inclusive: false, _first) : 0;
            int past = _isCut ? _leaf.PlaceOf(query.Max, inclusive: true, _last) : ushort.MaxValue;
            if (first < past)
            {
                Read(query, byTime: true, ((ushort)first, (ushort)(past - 1)), ref found);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Read<TSink>(
        in AittiQuery<T> query, bool byTime, (ushort First, ushort Last) places, ref IdGatherer<TSink> found)
        where TSink : IRowSink
    {
        (RishLeaf<T> leaf, Choice choice) = (_leaf, byTime ? _byTime : _byValue);
        ref Blocks blocks = ref byTime ? ref leaf.ByTime : ref leaf.ByValue;
        ulong whole = choice.Wanted & choice.InTime & ~choice.TestedOnValue;
        for (ulong rest = choice.Wanted & ~whole; rest != 0; rest &= rest - 1)
        {
            int block = BitOperations.TrailingZeroCount(rest);
            (uint rows, uint certain) = BlockSet.Has(choice.InTime, block)
                ? (uint.MaxValue, uint.MaxValue)
                : (blocks.Admitted(block, _around), blocks.Admitted(block, _within));
            if (BlockSet.Has(choice.TestedOnValue, block))
            {
                rows = byTime
                    ? BlockFilter.Between(BlockFilter.Widest, ref leaf.Places(block), rows, places.First, places.Last)
                    : BlockFilter.Between(BlockFilter.Widest, ref leaf.Values(block), rows, query.Min, query.Max);
            }

            if ((rows & ~certain) != 0)
            {
                rows ^= leaf.Outside(byTime, block, rows & ~certain, query.Box);
            }

            found.Take(ref blocks.Ids(block), rows);
        }

        while (whole != 0)
        {
            (int first, int count) = BlockSet.TakeRun(ref whole);
            found.TakeAll(ref blocks.Ids(first), count);
        }
    }

    /// <summary>The blocks to read in one order, those whose times need no test, and those whose values do.</summary>
    private readonly record struct Choice(ulong Wanted, ulong InTime, ulong TestedOnValue);
}
