using System.Runtime.CompilerServices;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.Kernels;

/// <summary>
/// Tells how many values of a sorted column lie at or below a limit. The limit's slot narrows the search to a few of
/// them; where they are skewed it is only an ordinary binary search.
/// </summary>
internal sealed class Guide
{
    private readonly long[] _sorted;
    private readonly Scale _slots;

    // How many values lie in the slots before each.
    private readonly int[] _before;

    /// <param name="sorted">Kept.</param>
    public Guide(long[] sorted)
    {
        (_sorted, _slots) = (sorted, Scale.OfSorted(sorted, mostCells: sorted.Length));
        _before = new int[_slots.Last + 2];
        foreach (long value in sorted)
        {
            _before[_slots.CellOf(value) + 1]++;
        }

        for (int slot = 1; slot < _before.Length; slot++)
        {
            _before[slot] += _before[slot - 1];
        }
    }

    public long Bytes => 8L * _sorted.Length + 4L * _before.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AtMost(long limit)
    {
        int slot = _slots.CellOf(limit);
        (int from, int to) = (_before[slot], _before[slot + 1]);
        return to - from <= Sorted.Few && from <= _sorted.Length - Sorted.Few
            ? Sorted.FirstAboveOfFew(_sorted, from, limit)
            : Sorted.FirstAbove(_sorted, from, to, limit);
    }
}
