namespace TemporalSql.Benchmarks.Papers.Typed;

/// <summary>
/// The paper's RI-tree, which finds rows by time and then tests their type. Its two B-trees are packed into sorted
/// arrays with a direct directory of nodes, and each node has a bit for each type that it holds.
/// </summary>
internal sealed class TypedRiTree : ITypedPeer
{
    private const int Nodes = TypedData.Domain + TypedData.Longest + 1;

    private readonly TypedItem[] _lower, _upper;
    private readonly int[] _firsts;
    private readonly UInt128[] _types = new UInt128[Nodes];
    private readonly int _levels;

    public TypedRiTree(TypedData data)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(data.Types, 128);
        static long NodeOf(TypedItem item) => Cuts.Fork(item.Start, item.End);
        (_lower, _upper) = ([.. data.Items], [.. data.Items]);
        long[] keys = Array.ConvertAll(_lower, item => (NodeOf(item) << 32) + item.Start);
        Array.Sort(keys, _lower);
        Array.Sort(Array.ConvertAll(_upper, item => (NodeOf(item) << 32) - item.End), _upper);
        _firsts = Draws.Many(Nodes + 1, node => Bisect.Below<long>(keys, (long)node << 32));
        foreach (TypedItem item in _lower)
        {
            _types[NodeOf(item)] |= UInt128.One << item.Type;
            _levels |= Cuts.Level((int)NodeOf(item));
        }
    }

    public void Find<TCollector>(int from, int to, short type, TCollector collector)
        where TCollector : struct, ICollector
    {
        UInt128 bit = UInt128.One << type;
        for (int node = from; node <= to; node++)
        {
            Scan(_lower, node);
        }

        for (int levels = _levels; levels != 0; levels &= levels - 1)
        {
            if (Cuts.Over(from, levels) is int left && left < from)
            {
                Scan(_upper, left);
            }

            if (Cuts.Over(to, levels) is int right && right > to)
            {
                Scan(_lower, right);
            }
        }

        void Scan(TypedItem[] items, int node)
        {
            if (node < Nodes && (_types[node] & bit) != 0)
            {
                Offer(items.AsSpan(_firsts[node].._firsts[node + 1]), from, to, type, collector);
            }
        }
    }

    /// <summary>The list's rows that meet the window come first, so one of the type that does not ends it.</summary>
    private static void Offer<TCollector>(
        ReadOnlySpan<TypedItem> list, int from, int to, short type, TCollector collector)
        where TCollector : struct, ICollector
    {
        foreach (ref readonly TypedItem item in list)
        {
            if (item.Type != type)
            {
                continue;
            }

            if (item.Start > to || item.End < from)
            {
                return;
            }

            collector.Offer(item);
        }
    }
}
