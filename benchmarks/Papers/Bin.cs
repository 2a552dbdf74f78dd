using System.Numerics;

namespace TemporalSql.Benchmarks.Papers;

/// <summary>A row with a value, in the 32 bits that the papers' own programs use.</summary>
internal readonly record struct Row(int Id, int Start, int End, int Value);

/// <summary>A closed window and a closed range of values.</summary>
internal readonly record struct Box(int From, int To, int Min = int.MinValue, int Max = int.MaxValue);

/// <summary>
/// The unordered rows of one partition, by column. Each search returns the XOR of the ids that it finds, tests a vector
/// of rows at a time, and reads only the columns that it needs.
/// </summary>
internal sealed class Bin
{
    // Past the last row every id is 0, which changes no XOR, so a search has no odd rows to finish with.
    private int[] _ids = [], _starts = [], _ends = [], _values = [];
    private int _count;

    public void Add(in Row row)
    {
        if (_count == _ids.Length)
        {
            int room = Math.Max(Vector<int>.Count, 2 * _count);
            Array.Resize(ref _ids, room);
            Array.Resize(ref _starts, room);
            Array.Resize(ref _ends, room);
            Array.Resize(ref _values, room);
        }

        Put(_count++, row);
    }

    public void Remove(int id)
    {
        int place = _ids.AsSpan(0, _count).IndexOf(id), last = --_count;
        Put(place, new(_ids[last], _starts[last], _ends[last], _values[last]));
        _ids[last] = 0;
    }

    /// <summary>A limit that is the least or greatest integer is not tested.</summary>
    public int Search(in Box box)
    {
        (Vector<int> from, Vector<int> to) = (new(box.From), new(box.To));
        (Vector<int> min, Vector<int> max) = (new(box.Min), new(box.Max));
        (bool byEnd, bool byStart, bool byValue) =
            (box.From > int.MinValue, box.To < int.MaxValue, box.Min > int.MinValue || box.Max < int.MaxValue);
        (int[] ids, int[] starts, int[] ends, int[] values, int count) = (_ids, _starts, _ends, _values, _count);
        Vector<int> found = default;
        for (int i = 0; i < count; i += Vector<int>.Count)
        {
            Vector<int> kept = Load(ids, i);
            kept = byEnd ? kept & Vector.GreaterThanOrEqual(Load(ends, i), from) : kept;
            kept = byStart ? kept & Vector.LessThanOrEqual(Load(starts, i), to) : kept;
            if (byValue)
            {
                Vector<int> value = Load(values, i);
                kept &= Vector.GreaterThanOrEqual(value, min) & Vector.LessThanOrEqual(value, max);
            }

            found ^= kept;
        }

        int xor = 0;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
        {
            xor ^= found[lane];
        }

        return xor;
    }

    private static Vector<int> Load(int[] column, int place) => Vector.LoadUnsafe(ref column[place]);

    private void Put(int place, in Row row) => (_ids[place], _starts[place], _ends[place], _values[place]) = row;
}
