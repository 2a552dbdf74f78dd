using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Caching;

/// <summary>
/// Finds the newest row with a key. The keys stay in their columns and a slot holds only a row number,
/// which takes a fifth of a dictionary's memory. Only the cache's writer uses it.
/// </summary>
internal sealed class KeyMap
{
    // At this load linear probing expects 13 probes for a new key, and the number climbs steeply beyond it.
    private const double MostLoad = 0.8;

    // About 2^32 over the golden ratio, as in multiplicative hashing.
    private const uint Scrambler = 2654435761;

    private readonly Column[] _key;

    // Open addressing; a slot holds its row plus one. Nothing is removed: a deleted key keeps its dead row.
    private int[] _slots;
    private int _used;

    public KeyMap(Column[] key, int rows)
    {
        _key = key;
        _slots = new int[16 + rows + rows / 2];
        for (int row = 0; row < rows; row++)
        {
            Set(row);
        }
    }

    public long Bytes => 4L * _slots.Length;

    /// <summary>The row whose key equals the given row of <paramref name="key"/>, or -1.</summary>
    public int Find(Column[] key, int row) => Slot(key, row) - 1;

    public void Set(int row)
    {
        ref int slot = ref Slot(_key, row);
        _used += slot == 0 ? 1 : 0;
        slot = row + 1;
        if (_used > MostLoad * _slots.Length)
        {
            int[] old = _slots;
            _slots = new int[old.Length + old.Length / 2];
            foreach (int held in old.Where(held => held != 0))
            {
                Slot(_key, held - 1) = held;
            }
        }
    }

    private ref int Slot(Column[] key, int row)
    {
        uint hash = 0;
        foreach (Column column in key)
        {
            hash = (uint.RotateLeft(hash, 13) ^ (uint)column.HashAt(row)) * Scrambler;
        }

        int at = (int)((ulong)hash * (ulong)_slots.Length >> 32);
        while (_slots[at] != 0 && !RowBlock.Same(_key, _slots[at] - 1, key, row))
        {
            at = at + 1 == _slots.Length ? 0 : at + 1;
        }

        return ref _slots[at];
    }
}
