using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>One node's rows: the paper's type index, which leads to a slot table for each type that it holds.</summary>
internal sealed class TypedNode : INodeStore<TypedRow>
{
    // About what this object and its dictionary take on a 64-bit runtime.
    private const long OwnBytes = 180;

    private readonly Ranking _ranking;

    /// <param name="rows">By type and rank.</param>
    /// <param name="ranking">Their rank.</param>
    public TypedNode(ReadOnlySpan<TypedRow> rows, Ranking ranking)
    {
        _ranking = ranking;
        for (int first = 0, i = 0; i < rows.Length; i++)
        {
            if (i + 1 == rows.Length || rows[i + 1].Type != rows[i].Type)
            {
                Tables.Add(rows[i].Type, new SlotTable(rows[first..(i + 1)]));
                first = i + 1;
            }
        }
    }

    public Dictionary<int, SlotTable> Tables { get; } = [];

    public long Bytes => OwnBytes + Tables.Values.Sum(table => table.Bytes);

    public void Add(in TypedRow row)
    {
        ref SlotTable table = ref CollectionsMarshal.GetValueRefOrAddDefault(Tables, row.Type, out bool exists);
        if (exists)
        {
            table.Add(row, _ranking);
        }
        else
        {
            table = new([row]);
        }
    }

    public bool Remove(in TypedRow row)
    {
        ref SlotTable table = ref CollectionsMarshal.GetValueRefOrNullRef(Tables, row.Type);
        return !Unsafe.IsNullRef(ref table) && table.Remove(row, _ranking);
    }

    public void CopyTo(List<TypedRow> rows)
    {
        foreach ((int type, SlotTable table) in Tables)
        {
            table.CopyTo(rows, type);
        }
    }
}
