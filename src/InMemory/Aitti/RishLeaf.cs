using System.Numerics;
using System.Runtime.CompilerServices;
using TemporalSql.Core;
using TemporalSql.InMemory.Kernels;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.Aitti;

/// <summary>
/// A leaf of RISH: the rows of one range of values, by column. They lie in the paper's order, by value and then start,
/// and a row's position there is its place. Ids and codes are kept a second time, with rows that are alike in time
/// together, and a query reads whichever order gives it fewer blocks.
/// New rows follow the first order in blocks of later rows, and a removed one leaves vacancies.
/// </summary>
internal sealed class RishLeaf<T>
    where T : struct, IComparable<T>
{
    /// <summary>The most that a leaf is made with, which leaves room for a quarter as many more.</summary>
    public const int MostRows = BlockSet.Most * 4 / 5 * Block;

    /// <summary>About where the bounds by time end in this object, for asking ahead.</summary>
    public const int BytesThroughByTime = 384;

    private const int Block = BlockFilter.Rows;

    // New rows wait in the leaf itself, so that the cache misses of writing to its columns are paid once for so many.
    private const int MostWaiting = 8;

    // About what this object and its arrays' headers take on a 64-bit runtime, less the fences and new rows.
    private const int OwnBytes = 800;

    private readonly T[] _values;
    private readonly Interval[] _times;

    // For each row in order of time, its place.
    private readonly ushort[] _places;
    private readonly int _ordered;
    private readonly Coder _coder;
    private readonly int _room;
    private int _used;
    private int _waiting;
    private Blocks _byTime;
    private Blocks _byValue;

    // The first value of each block of ordered rows.
    private PerBlock<T> _fences;
    private Newest _newest;

    /// <param name="rows">In their order, and at least one.</param>
    public RishLeaf(ReadOnlySpan<AittiRow<T>> rows)
    {
        (_ordered, Count, _coder) = (rows.Length, rows.Length, Coder.For(rows));
        int blocks = OrderedBlocks + (OrderedBlocks + 3) / 4;
        (_byTime, _places) = (new(OrderedBlocks), new ushort[OrderedBlocks * Block]);
        (_byValue, _values, _times) = (new(blocks), new T[blocks * Block], new Interval[blocks * Block]);
        TimeOrder.Arrange(rows, _coder, _places);
        for (int i = 0; i < rows.Length; i++)
        {
            ref readonly AittiRow<T> row = ref rows[_places[i]];
            _byTime.Put(i, row.Id, _coder.Of(row.Start, row.End));
            Append(rows[i]);
        }

        for (int block = 0; block < OrderedBlocks; block++)
        {
            _byTime.Seal(block);
            _fences[block] = _values[block * Block];
        }

        (_used, _room) = (OrderedBlocks * Block, blocks * Block);
    }

    /// <summary>About where the bounds by value and the fences end, which follow the bounds by time.</summary>
    public static int BytesThroughFences => BytesThroughByTime + Unsafe.SizeOf<Blocks>() + Unsafe.SizeOf<PerBlock<T>>();

    public int Count { get; private set; }

    public bool IsFull => _used + _waiting == _room;

    /// <summary>The newest rows, which are in no block yet.</summary>
    public ReadOnlySpan<AittiRow<T>> Waiting => ((ReadOnlySpan<AittiRow<T>>)_newest)[.._waiting];

    public long Bytes => OwnBytes + Unsafe.SizeOf<PerBlock<T>>() + Unsafe.SizeOf<Newest>()
        + (24L + Unsafe.SizeOf<T>()) * _values.Length + 10L * _places.Length;

    public ref readonly Coder Coder => ref _coder;

    public ref Blocks ByValue => ref _byValue;

    public ref Blocks ByTime => ref _byTime;

    /// <summary>The blocks of later rows, as a set of those by value.</summary>
    public ulong Later => ulong.MaxValue << OrderedBlocks;

    public bool HasLater => _used > OrderedBlocks * Block;

    private int OrderedBlocks => (int)((uint)(_ordered + Block - 1) / Block);

    /// <summary>The block of ordered rows in which the values below a limit, or up to it, come to an end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BlockOf(T limit, bool inclusive) =>
        Order.CountBelow(((ReadOnlySpan<T>)_fences)[1..OrderedBlocks], limit, inclusive);

    /// <summary>The place at which those values end, given its block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(T limit, bool inclusive, int block) => block * Block + Order.CountBelow<T>(
        _values.AsSpan(block * Block, Math.Min(Block, _ordered - block * Block)), limit, inclusive);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Values(int block) => ref BlockFilter.At(_values, block * Block);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref ushort Places(int block) => ref BlockFilter.At(_places, block * Block);

    /// <summary>Asks ahead for the values of some blocks by value, and the places of some by time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fetch(ulong values, ulong places)
    {
        Prefetch.Blocks(_values, values, Block);
        Prefetch.Blocks(_places, places, Block);
    }

    /// <summary>Those of some rows of a block that lie outside a box, by their exact times.</summary>
    public uint Outside(bool byTime, int block, uint rows, in EndpointBox box)
    {
        for (uint rest = rows; rest != 0; rest &= rest - 1)
        {
            int row = BitOperations.TrailingZeroCount(rest), at = block * Block + row;
            (long start, long end) = _times[byTime ? _places[at] : at];
            bool inside = start >= box.StartMin & start <= box.StartMax & end >= box.EndMin & end <= box.EndMax;
            rows ^= (uint)Unsafe.BitCast<bool, byte>(inside) << row;
        }

        return rows;
    }

    /// <summary>The leaf must not be full.</summary>
    public void Add(in AittiRow<T> row)
    {
        _newest[_waiting++] = row;
        Count++;
        if (_waiting == MostWaiting)
        {
            foreach (ref readonly AittiRow<T> waiting in _newest)
            {
                Append(waiting);
            }

            _waiting = 0;
        }
    }

    public bool Remove(in AittiRow<T> row)
    {
        CodeBox code = _coder.Of(row.Start, row.End);
        ulong byTime = _byTime.Holding(code);
        _byTime.Fetch(codes: 0, ids: byTime);
        Fetch(values: 0, places: byTime);
        return Remove(row, byTime: true, byTime)
            || Remove(row, byTime: false, _byValue.Holding(code) & Later)
            || RemoveWaiting(row);
    }

    public void CopyTo(List<AittiRow<T>> rows)
    {
        rows.AddRange(Waiting);
        for (int place = 0; place < _used; place++)
        {
            if (!_byValue.IsVacant(place))
            {
                rows.Add(RowAt(place));
            }
        }
    }

    private AittiRow<T> RowAt(int place) =>
        new(_values[place], _times[place].Start, _times[place].End, _byValue.IdAt(place));

    private bool Remove(in AittiRow<T> row, bool byTime, ulong holding)
    {
        ref Blocks blocks = ref byTime ? ref _byTime : ref _byValue;
        for (; holding != 0; holding &= holding - 1)
        {
            int block = BitOperations.TrailingZeroCount(holding);
            uint rows = BlockFilter.Between(BlockFilter.Widest, ref blocks.Ids(block), uint.MaxValue, row.Id, row.Id);
            for (; rows != 0; rows &= rows - 1)
            {
                int at = block * Block + BitOperations.TrailingZeroCount(rows), place = byTime ? _places[at] : at;
                if ((!byTime || at < _ordered) && Holds(place, row))
                {
                    blocks.Vacate(at);
                    _byValue.Vacate(place);
                    Count--;
                    return true;
                }
            }
        }

        return false;
    }

    private bool RemoveWaiting(in AittiRow<T> row)
    {
        for (int i = 0; i < _waiting; i++)
        {
            if (AittiRow<T>.Compare(_newest[i], row) == 0)
            {
                _newest[i] = _newest[--_waiting];
                Count--;
                return true;
            }
        }

        return false;
    }

    /// <summary>One condition, not three, so that its cache misses overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Holds(int place, in AittiRow<T> row) => !_byValue.IsVacant(place)
        & _times[place].Start == row.Start & _times[place].End == row.End & _values[place].CompareTo(row.Key) == 0;

    private void Append(in AittiRow<T> row)
    {
        (_values[_used], _times[_used]) = (row.Key, new(row.Start, row.End));
        _byValue.Put(_used++, row.Id, _coder.Of(row.Start, row.End));
        if (_used % Block == 0)
        {
            _byValue.Seal(_used / Block - 1);
        }
    }

    [InlineArray(MostWaiting)]
    private struct Newest
    {
        private AittiRow<T> _first;
    }
}
