using TemporalSql.Core;
using TemporalSql.InMemory.Joins;
using Node = TemporalSql.InMemory.Trees.Backbone<
    TemporalSql.InMemory.TypedTree.TypedRow, long, TemporalSql.InMemory.TypedTree.TypedNode>.Node;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>The rows of one type in one tree: one side of a join.</summary>
internal sealed class TypedRows
{
    private readonly RankedTree _tree;
    private readonly int _type;

    // From the earliest centre to the latest, so that neighbours in time come together.
    private readonly List<SlotTable> _tables = [];

    public TypedRows(RankedTree tree, int type)
    {
        (_tree, _type) = (tree, type);
        Gather(tree.Nodes.Root);
        Count = _tables.Sum(table => table.Count);
    }

    public int Count { get; }

    public IEnumerable<(SlotList List, Interval Slot)> Lists => _tables.SelectMany(table => table.Lists());

    public void Read<TReader>(in EndpointBox box, ref TReader reader)
        where TReader : struct, ISlotReader => _tree.Read(box, _type, ref reader);

    public JoinInput Sorted()
    {
        List<TypedRow> rows = new(Count);
        _tables.ForEach(table => table.CopyTo(rows, _type));
        return new(
            [.. rows.Select(row => row.Start)], [.. rows.Select(row => row.End)], [.. rows.Select(row => row.Id)]);
    }

    private void Gather(Node? node)
    {
        for (; node is not null; node = node.Right)
        {
            Gather(node.Left);
            if (node.Store.Tables.TryGetValue(_type, out SlotTable table))
            {
                _tables.Add(table);
            }
        }
    }
}
