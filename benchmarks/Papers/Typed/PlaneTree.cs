using NetTopologySuite.Geometries;
using NetTopologySuite.Index;
using NetTopologySuite.Index.Strtree;

namespace TemporalSql.Benchmarks.Papers.Typed;

/// <summary>
/// The 2D R-tree, as NetTopologySuite packs it. The type is the axis that it slices first, so a leaf holds one type.
/// </summary>
internal sealed class PlaneTree : ITypedPeer
{
    private readonly STRtree<TypedItem> _tree = new();

    public PlaneTree(TypedData data)
    {
        Array.ForEach(data.Items, item => _tree.Insert(new Envelope(item.Type, item.Type, item.Start, item.End), item));
        _tree.Build();
    }

    public void Find<TCollector>(int from, int to, short type, TCollector collector)
        where TCollector : struct, ICollector =>
        _tree.Query(new Envelope(type, type, from, to), new Visitor<TCollector>(collector));

    private sealed class Visitor<TCollector>(TCollector collector) : IItemVisitor<TypedItem>
        where TCollector : struct, ICollector
    {
        public void VisitItem(TypedItem item) => collector.Offer(item);
    }
}
