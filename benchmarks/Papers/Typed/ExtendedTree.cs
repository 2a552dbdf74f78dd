namespace TemporalSql.Benchmarks.Papers.Typed;

/// <summary>The paper's Ext-I-tree: an interval tree whose nodes keep two sorted lists for each type.</summary>
internal sealed class ExtendedTree : ITypedPeer
{
    private readonly Node? _root;

    public ExtendedTree(TypedData data) => _root = Build([.. Enumerable.Range(0, data.Items.Length)], data);

    public void Find<TCollector>(int from, int to, short type, TCollector collector)
        where TCollector : struct, ICollector => Find(_root, from, to, type, collector);

    private static Node? Build(Span<int> rows, TypedData data)
    {
        if (rows.IsEmpty)
        {
            return null;
        }

        // A subtree with a few rows of each type is one leaf, whose lists are scanned.
        const int LeafRowsOfAType = 16;
        bool isLeaf = rows.Length <= LeafRowsOfAType * data.Types;
        (long centre, Range held) = isLeaf ? (0, 0..rows.Length) : Cuts.Split(rows, data.Bounds);
        TypedItem[] byStart = Array.ConvertAll(rows[held].ToArray(), row => data.Items[row]), byEnd = [.. byStart];
        long[] keys = Array.ConvertAll(byStart, item => ((long)item.Type << 32) + item.Start);
        Array.Sort(keys, byStart);
        Array.Sort(Array.ConvertAll(byEnd, item => ((long)item.Type << 32) - item.End), byEnd);
        int[] firsts = Draws.Many(data.Types + 1, type => Bisect.Below<long>(keys, (long)type << 32));
        (Node? left, Node? right) = (Build(rows[..held.Start], data), Build(rows[held.End..], data));
        return new(isLeaf, (int)centre, firsts, byStart, byEnd, left, right);
    }

    private static void Find<TCollector>(Node? node, int from, int to, short type, TCollector collector)
        where TCollector : struct, ICollector
    {
        for (; node is not null; node = to > node.Centre ? node.Right : null)
        {
            bool byStart = node.IsLeaf || from <= node.Centre;
            Range list = node.Firsts[type]..node.Firsts[type + 1];
            foreach (ref readonly TypedItem item in (byStart ? node.ByStart : node.ByEnd).AsSpan(list))
            {
                if (item.Start <= to && item.End >= from)
                {
                    collector.Offer(item);
                }
                else if (!byStart || item.Start > to)
                {
                    break;
                }
            }

            Find(from < node.Centre ? node.Left : null, from, to, type, collector);
        }
    }

    /// <summary>A type's lists begin at its place in Firsts. An empty one does the work of the paper's bit.</summary>
    private sealed record Node(
        bool IsLeaf, int Centre, int[] Firsts, TypedItem[] ByStart, TypedItem[] ByEnd, Node? Left, Node? Right);
}
