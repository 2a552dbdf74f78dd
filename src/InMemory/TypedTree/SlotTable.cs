using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TemporalSql.Core;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>What a query does with the lists that it reaches.</summary>
internal interface ISlotReader
{
    /// <summary>No row lighter than this is wanted.</summary>
    long Threshold { get; }

    /// <param name="list">The rows that meet the slot.</param>
    /// <param name="slot">Its extent, which for a table's first list reaches back through all time.</param>
    void Read(in SlotList list, Interval slot);
}

/// <summary>
/// The rows of one type in one node. Their span is cut into equal slots, and a row is listed in each slot that it
/// meets; a reversed row only in the slot of its start.
/// </summary>
internal struct SlotTable
{
    // A slot is at least so many times as long as the average row, so a row is seldom listed twice.
    private const int LengthsPerSlot = 3;

    // Shorter lists would take longer to reach than to read.
    private const int RowsPerSlot = 4 * RowBlock.Rows;

    // About what its entry in the type index and its array's header take on a 64-bit runtime.
    private const int OwnBytes = 90;

    private Scale _slots;
    private SlotList[] _lists = [];
    private long _heaviest;

    // The slots are cut again after as many changes to lists as there were rows, so they always suit most of the rows.
    private int _changesLeft;

    /// <param name="rows">In rank order.</param>
    public SlotTable(ReadOnlySpan<TypedRow> rows) => Cut(rows);

    public int Count { readonly get; private set; }

    public readonly long Bytes => OwnBytes + _lists.Sum(list => list.Bytes);

    /// <summary>Each list with its slot, in order of time.</summary>
    public readonly IEnumerable<(SlotList List, Interval Slot)> Lists()
    {
        for (int slot = 0; slot < _lists.Length; slot++)
        {
            yield return (_lists[slot], new(_slots.StartOf(slot), _slots.EndOf(slot)));
        }
    }

    /// <summary>
    /// Reads the lists that hold the rows in a box. Each such row is read once if it is taken only from the list in
    /// whose slot it starts, or from the first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Read<TReader>(in EndpointBox box, ref TReader reader)
        where TReader : struct, ISlotReader
    {
        if (_heaviest < reader.Threshold)
        {
            return;
        }

        (int first, int last) = SlotsOf(box.EndMin, box.StartMax);
        for (int slot = first; slot <= last; slot++)
        {
            reader.Read(_lists[slot], new(slot == first ? long.MinValue : _slots.StartOf(slot), _slots.EndOf(slot)));
        }
    }

    public void Add(in TypedRow row, Ranking ranking)
    {
        (int first, int last) = SlotsOf(row.Start, row.End);
        for (int slot = first; slot <= last; slot++)
        {
            _lists[slot].Add(row, ranking);
        }

        (Count, _heaviest) = (Count + 1, Math.Max(_heaviest, row.Key));
        Changed(last - first + 1, ranking);
    }

    public bool Remove(in TypedRow row, Ranking ranking)
    {
        (int first, int last) = SlotsOf(row.Start, row.End);
        for (int slot = first; slot <= last; slot++)
        {
            // A row is in all its slots or in none.
            if (!_lists[slot].Remove(row, ranking))
            {
                return false;
            }
        }

        Count--;
        Changed(last - first + 1, ranking);
        return true;
    }

    /// <summary>Copies the rows slot by slot, and gives them a type.</summary>
    public readonly void CopyTo(List<TypedRow> rows, int type)
    {
        for (int slot = 0; slot < _lists.Length; slot++)
        {
            _lists[slot].CopyTo(rows, EndpointBox.All with { StartMin = _slots.StartOf(slot) }, type);
        }
    }

    /// <summary>Equation 4, for longer slots. A row's length counts only within the bulk of the rows.</summary>
    private static Scale SlotsFor(ReadOnlySpan<TypedRow> rows)
    {
        if (rows.Length < 2 * RowsPerSlot)
        {
            return default;
        }

        (Interval span, double total) = (Scale.BulkOf(rows), 0);
        foreach (ref readonly TypedRow row in rows)
        {
            (long start, long end) = (Math.Max(row.Start, span.Start), Math.Min(row.End, span.End));
            total += start <= end ? (ulong)(end - start) : 0;
        }

        double fitting = (ulong)(span.End - span.Start) / (LengthsPerSlot * (total / rows.Length + 1));
        return fitting < 2 ? default : new(span, (int)Math.Min(fitting, rows.Length / RowsPerSlot));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly (int First, int Last) SlotsOf(long from, long to) =>
        (_slots.CellOf(from), _slots.CellOf(Math.Max(from, to)));

    private void Changed(int lists, Ranking ranking)
    {
        _changesLeft -= lists;
        if (_changesLeft < 0)
        {
            Recut(ranking);
        }
    }

    private void Recut(Ranking ranking)
    {
        List<TypedRow> rows = new(Count);
        CopyTo(rows, type: 0);
        rows.Sort(ranking.CompareByType);
        Cut(CollectionsMarshal.AsSpan(rows));
    }

    private void Cut(ReadOnlySpan<TypedRow> rows)
    {
        (_slots, Count, _changesLeft) = (SlotsFor(rows), rows.Length, rows.Length);
        _heaviest = rows.IsEmpty ? long.MinValue : rows[0].Key;
        int[] lengths = new int[_slots.Last + 1];
        foreach (ref readonly TypedRow row in rows)
        {
            for ((int slot, int last) = SlotsOf(row.Start, row.End); slot <= last; slot++)
            {
                lengths[slot]++;
            }
        }

        _lists = Array.ConvertAll(lengths, length => new SlotList(length));
        foreach (ref readonly TypedRow row in rows)
        {
            for ((int slot, int last) = SlotsOf(row.Start, row.End); slot <= last; slot++)
            {
                _lists[slot].Append(row);
            }
        }
    }
}
