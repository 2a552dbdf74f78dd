using System.Numerics;
using System.Runtime.CompilerServices;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>
/// Lemma 3 for rows that come in rank order. A stretch is cut into up to 64 cells, and a cell is full once k rows have
/// covered it. A row that meets only full cells holds no rank anywhere. Bit i of a set of cells is cell i.
/// </summary>
internal struct Cover
{
    private readonly Interval _stretch;
    private readonly Scale _cells;
    private readonly int _digits;

    // Binary digit d of every cell's count. Counts begin k short of overflowing, so that a carry out marks a full cell.
    private Digits _counts;
    private ulong _open;

    /// <param name="stretch">Not reversed.</param>
    /// <param name="k">At least 1.</param>
    public Cover(Interval stretch, int k)
    {
        (_stretch, _cells, _digits) = (stretch, new(stretch, 64), BitOperations.Log2((uint)k) + 1);
        _open = ulong.MaxValue >> (63 - _cells.Last);
        for (int digit = 0; digit < _digits; digit++)
        {
            _counts[digit] = (-k >> digit & 1) == 0 ? 0 : ulong.MaxValue;
        }
    }

    public readonly bool IsFull => _open == 0;

    /// <summary>Counts a row that meets the stretch, and returns whether it may hold a rank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(long start, long end)
    {
        ulong fromFirst = ulong.MaxValue << _cells.CellOf(start), toLast = ulong.MaxValue >> (63 - _cells.CellOf(end));
        if ((fromFirst & toLast & _open) == 0)
        {
            return false;
        }

        // The cell in which a row starts or ends is not counted, unless the row reaches the edge of the stretch.
        ulong carry = fromFirst << (start > _stretch.Start ? 1 : 0) & toLast >> (end < _stretch.End ? 1 : 0);
        for (int digit = 0; digit < _digits; digit++)
        {
            (_counts[digit], carry) = (_counts[digit] ^ carry, _counts[digit] & carry);
        }

        _open &= ~carry;
        return true;
    }

    [InlineArray(31)]
    private struct Digits
    {
        private ulong _first;
    }
}
