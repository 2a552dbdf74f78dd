using System.Numerics;
using System.Runtime.CompilerServices;
using TemporalSql.Core;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>Eight rows by column. Bit i of a set of lanes is row i.</summary>
internal struct RowBlock
{
    public const int Rows = 8;

    private Column<long> _starts;
    private Column<long> _ends;
    private Column<long> _keys;
    private Column<int> _ids;
    private uint _live;

    /// <summary>The blocks that so many rows take.</summary>
    public static int For(int rows) => (int)((uint)(rows + Rows - 1) / Rows);

    /// <summary>The rows that are held and lie in a box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly uint Inside(in EndpointBox box) =>
        _live & BoxFilter.Widest.Mask(ref Unsafe.AsRef(in _starts[0]), ref Unsafe.AsRef(in _ends[0]), box);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly RankedId Ranked(int lane) => new(_keys[lane], _ids[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly TypedRow Row(int lane, int type = 0) =>
        new(_starts[lane], _ends[lane], _keys[lane], _ids[lane], type);

    /// <summary>Writes the ids of some rows to the front of a block's worth of room, and returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Select(uint lanes, Span<int> room)
    {
        BlockFilter.SelectEight(BlockFilter.Widest, ref Unsafe.AsRef(in _ids[0]), lanes, ref room[..Rows][0]);
        return BitOperations.PopCount(lanes);
    }

    public void Put(int lane, in TypedRow row)
    {
        (_starts[lane], _ends[lane], _keys[lane], _ids[lane], _) = row;
        _live |= 1u << lane;
    }

    public bool Remove(in TypedRow row)
    {
        for (uint lanes = Inside(new(row.Start, row.Start, row.End, row.End)); lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            if (Ranked(lane) == row.Ranked)
            {
                _live ^= 1u << lane;
                return true;
            }
        }

        return false;
    }

    [InlineArray(Rows)]
    private struct Column<T>
    {
        private T _first;
    }
}
