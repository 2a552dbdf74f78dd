using TemporalSql.Core;
using TemporalSql.InMemory.Trees;
using Node = TemporalSql.InMemory.Trees.Backbone<
    TemporalSql.InMemory.TypedTree.TypedRow, long, TemporalSql.InMemory.TypedTree.TypedNode>.Node;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>
/// The typed-interval tree on type codes and long weights, which the public class and the cache both use.
/// </summary>
internal sealed class RankedTree(TypedRow[] rows, Ranking ranking, int bound = RankedTree.Bound)
{
    // The paper's bound of 19 fills a disk record. In memory each node that a query meets costs a cache miss and a
    // merge, while a bucket has slots like any other node. Larger ones slow a query on all types, which reads a list
    // for each type in the bucket.
    private const int Bound = 4096, Depth = 16;

    public Backbone<TypedRow, long, TypedNode> Nodes { get; } =
        new(rows, bound, Depth, ranking.CompareByType, held => new TypedNode(held, ranking));

    /// <summary>Offers the rows of a type, or with null of all types, that lie in the box.</summary>
    public void Top<TFilter>(in EndpointBox box, int? type, BestRows best, in TFilter filter)
        where TFilter : struct, ITypedFilter
    {
        TopReader<TFilter> reader = new(box, best, filter);
        Read(box.IsEmpty || best.K == 0 ? null : Nodes.Root, box, type, ref reader);
    }

    public void Continuous<TFilter>(int? type, BestOverTime best, in TFilter filter)
        where TFilter : struct, ITypedFilter
    {
        ContinuousReader<TFilter> reader = new(best, filter);
        EndpointBox box = EndpointBox.Touching(best.Window.Start, best.Window.End);
        Read(best.K == 0 ? null : Nodes.Root, box, type, ref reader);
    }

    public void Read<TReader>(in EndpointBox box, int type, ref TReader reader)
        where TReader : struct, ISlotReader => Read(Nodes.Root, box, type, ref reader);

    /// <summary>
    /// The paper's Algorithms 3 and 4. A subtree or a table whose heaviest row is too light is not entered. Children
    /// come first, since most of an answer lies in the buckets, and having it cuts the other lists short.
    /// </summary>
    private static void Read<TReader>(Node? node, in EndpointBox box, int? type, ref TReader reader)
        where TReader : struct, ISlotReader
    {
        if (node is not { Size: > 0 } || node.MaxKey < reader.Threshold)
        {
            return;
        }

        if (box.EndMin < node.Centre)
        {
            Read(node.Left, box, type, ref reader);
        }

        if (box.StartMax > node.Centre)
        {
            Read(node.Right, box, type, ref reader);
        }

        if (node.Times.Touches(box))
        {
            Read(node.Store.Tables, box, type, ref reader);
        }
    }

    private static void Read<TReader>(
        Dictionary<int, SlotTable> tables, in EndpointBox box, int? type, ref TReader reader)
        where TReader : struct, ISlotReader
    {
        if (type is int code)
        {
            if (tables.TryGetValue(code, out SlotTable table))
            {
                table.Read(box, ref reader);
            }

            return;
        }

        foreach ((_, SlotTable table) in tables)
        {
            table.Read(box, ref reader);
        }
    }
}
