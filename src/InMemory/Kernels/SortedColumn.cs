using System.Numerics;
using System.Runtime.CompilerServices;

namespace TemporalSql.InMemory.Kernels;

/// <summary>
/// Ascending values at about four bytes each, which tell a limit's rank among them. They are cut into blocks. The first
/// of each block is kept whole in a directory small enough to stay in cache, and the others as offsets from it.
/// </summary>
internal sealed class SortedColumn
{
    /// <summary>Four cache lines of offsets.</summary>
    public const int Block = 4 * Lanes.Count;

    // Stands for an offset too large for 32 bits, and fills the last block.
    private const uint Far = uint.MaxValue;

    private readonly long[] _firsts;
    private readonly Guide _blocks;
    private readonly int[] _offsets;

    // The values whose offsets are Far, in order, and how many of them lie before each block. In fine units, such as
    // ticks, that is most values.
    private readonly long[] _far;
    private readonly int[] _farBefore;

    public SortedColumn(ReadOnlySpan<long> sorted)
    {
        Length = sorted.Length;
        _firsts = new long[Math.Max(1, (Length + Block - 1) / Block)];
        _offsets = new int[_firsts.Length * Block];
        _offsets.AsSpan(Length).Fill(unchecked((int)Far));
        _farBefore = new int[_firsts.Length + 1];
        List<long> far = [];
        for (int i = 0; i < sorted.Length; i++)
        {
            long first = _firsts[i / Block] = sorted[i - i % Block];
            uint offset = (uint)Math.Min((ulong)(sorted[i] - first), Far);
            _offsets[i] = (int)offset;
            if (offset == Far)
            {
                far.Add(sorted[i]);
            }

            _farBefore[i / Block + 1] = far.Count;
        }

        (_far, _blocks) = ([.. far], new Guide(_firsts));
    }

    public int Length { get; }

    public long Bytes => _blocks.Bytes + 4L * (_offsets.Length + _farBefore.Length) + 8L * _far.Length;

    /// <summary>The positions of the values from min to max.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stretch Between(long min, long max) =>
        min == max ? EqualTo(min) : new(Below(min), max == long.MaxValue ? Length : AtMost(max));

    /// <summary>How many values are less than the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(long limit) => limit == long.MinValue ? 0 : AtMost(limit - 1);

    /// <summary>
    /// Where the block that holds a limit begins, from the directory alone. Earlier values are at most the limit, and
    /// those of later blocks are above it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StartOfBlock(long limit) => Math.Max(0, _blocks.AtMost(limit) - 1) * Block;

    /// <summary>How many values are at most the limit.</summary>
    public int AtMost(long limit)
    {
        int block = _blocks.AtMost(limit) - 1;
        if (block < 0)
        {
            return 0;
        }

        ulong offset = (ulong)(limit - _firsts[block]);
        return offset < Far ? Under(block, (uint)offset + 1) : AtMostFar(block, limit);
    }

    public long[] ToArray()
    {
        long[] values = new long[Length];
        for (int i = 0, far = 0; i < values.Length; i++)
        {
            values[i] = (uint)_offsets[i] == Far ? _far[far++] : _firsts[i / Block] + (uint)_offsets[i];
        }

        return values;
    }

    private Stretch EqualTo(long value)
    {
        // One look at the directory serves both ends, unless the value may also lie in an earlier block, or is far.
        int block = StartOfBlock(value) / Block;
        ulong offset = (ulong)(value - _firsts[block]);
        return value > _firsts[block] && offset < Far
            ? new(Under(block, (uint)offset), Under(block, (uint)offset + 1))
            : new(Below(value), AtMost(value));
    }

    /// <summary>The position in a block at which the offsets reach a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Under(int block, uint limit)
    {
        ref int offsets = ref _offsets[block * Block];
        return block * Block + Count(ref offsets, 0, limit) + Count(ref offsets, 1, limit)
            + Count(ref offsets, 2, limit) + Count(ref offsets, 3, limit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Count(ref int offsets, int line, uint limit) =>
        BitOperations.PopCount(Lanes.Within(ref Unsafe.Add(ref offsets, line * Lanes.Count), 0, limit));

    /// <summary>A block's far values are its last, so those above the limit are counted back from its end.</summary>
    private int AtMostFar(int block, long limit)
    {
        int past = _farBefore[block + 1];
        return Math.Min(Length, (block + 1) * Block) - (past - Sorted.FirstAbove(_far, _farBefore[block], past, limit));
    }
}
