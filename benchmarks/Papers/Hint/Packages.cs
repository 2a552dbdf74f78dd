using IntervalTree;
using NetTopologySuite.Index;
using NetTopologySuite.Index.IntervalRTree;

namespace TemporalSql.Benchmarks.Papers.Hint;

/// <summary>Published interval trees. Each builds on its first query, which falls in a race's warming round.</summary>
internal static class Packages
{
    public static Func<int, int, int> RangeTree(Intervals data)
    {
        IntervalTree<int, int> tree = [];
        for (int id = 0; id < data.Count; id++)
        {
            tree.Add((int)data.Starts[id], (int)data.Ends[id], id);
        }

        return (from, to) =>
        {
            int xor = 0;
            foreach (int id in from == to ? tree.Query(from) : tree.Query(from, to))
            {
                xor ^= id;
            }

            return xor;
        };
    }

    public static Func<int, int, int> NetTopologySuite(Intervals data)
    {
        SortedPackedIntervalRTree<int> tree = new();
        for (int id = 0; id < data.Count; id++)
        {
            tree.Insert(data.Starts[id], data.Ends[id], id);
        }

        return (from, to) =>
        {
            XorVisitor visitor = new();
            tree.Query(from, to, visitor);
            return visitor.Value;
        };
    }

    private sealed class XorVisitor : IItemVisitor<int>
    {
        public int Value { get; private set; }

        public void VisitItem(int item) => Value ^= item;
    }
}
