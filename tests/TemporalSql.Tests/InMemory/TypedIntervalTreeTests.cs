using CsCheck;
using TemporalSql.InMemory.Trees;
using TemporalSql.InMemory.TypedTree;

namespace TemporalSql.Tests.InMemory;

public sealed class TypedIntervalTreeTests
{
    private static readonly Gen<LengthLimits> Limits = Gen.Select(
        Gen.Long[0, 9].Nullable(0.7), Gen.Long[9, 60].Nullable(0.7), Gen.Long[0, 9].Nullable(0.7),
        (min, max, overlap) => new LengthLimits { Min = min, Max = max, MinOverlap = overlap });

    private enum Field
    {
        AI,
        DB,
    }

    [Fact]
    public void Top_MatchesTheOracleThroughAddsAndRemoves() =>
        new Seeded().Check(
            Gen.Select(
                Generators.FullRows(900),
                Gen.OneOf(1, 19, 512),
                Gen.Select(Generators.Window, Gen.Int[0, 4], Gen.Int[0, 12], Limits).Array[4]),
            40,
            test =>
            {
                TypedIntervalTree<int> tree = new(test.Item2);
                Churn(tree, test.Item1, held =>
                {
                    Assert.Equal(held.Length, tree.Count);
                    foreach (((long from, long to), int type, int k, LengthLimits limits) in test.Item3)
                    {
                        Row[] matching = Matching(held, from, to, limits);
                        Assert.Equal(
                            Oracle.Top(matching.Where(row => row.Kind == type), k),
                            tree.Top(from, to, type, k, limits));
                        Assert.Equal(Oracle.Top(matching, k), tree.TopOfAll(from, to, k, limits));
                    }
                });
            });

    [Fact]
    public void TopOverTime_MatchesTheOracleAtEveryInstant() =>
        new Seeded().Check(
            Gen.Select(
                Generators.FullRows(300), Gen.OneOf(1, 19, 512), Gen.Long[-45, 30], Gen.Long[0, 25], Gen.Int[0, 5],
                Limits),
            30,
            test =>
            {
                (Row[] rows, int bound, long from, long length, int k, LengthLimits limits) = test;
                TypedIntervalTree<int> tree = new(bound);
                Churn(tree, rows, held =>
                {
                    Row[] matching = Matching(held, from, from + length, limits);
                    Assert.Equal(
                        Oracle.TopOverTime(
                            [.. matching.Where(row => row.Kind == 1)], from, from + length, k, closed: true),
                        tree.TopOverTime(from, from + length, 1, k, limits));
                    Assert.Equal(
                        Oracle.TopOverTime(matching, from, from + length, k, closed: true),
                        tree.TopOfAllOverTime(from, from + length, k, limits));
                });
            });

    [Fact]
    public void Queries_MatchTheOracleWhileSlotsFillAndAreCutAgain() =>
        new Seeded().Check(
            Gen.Select(
                Crowds.Of(1500, span: 2000),
                Gen.OneOf(100, 4096),
                Gen.Select(Gen.Long[-50, 2050], Gen.OneOf(0L, 30, 150), Gen.OneOf(1, 3, 8, 70), Limits).Array[2]),
            14,
            test =>
            {
                TypedIntervalTree<int> tree = new(test.Item2);
                void Add(Row row) => tree.Add(row.Id, row.Start!.Value, row.End!.Value, row.Kind, row.Weight!.Value);
                Array.ForEach(test.Item1[..750], Add);
                Crowds.Churn(
                    test.Item1,
                    Add,
                    row => tree.Remove(row.Id, row.Start!.Value, row.End!.Value, row.Kind, row.Weight!.Value),
                    held => Assert.All(test.Item3, query =>
                    {
                        (long from, long length, int k, LengthLimits limits) = query;
                        Row[] matching = Matching(held, from, from + length, limits);
                        Assert.Equal(Oracle.Top(matching, k), tree.TopOfAll(from, from + length, k, limits));
                        Assert.Equal(
                            Oracle.Top(held.Where(row => row.End >= from), k), tree.TopOfAll(from, long.MaxValue, k));
                        Assert.Equal(
                            TopOverTime([.. matching.Where(row => row.Kind == 1)], from, from + length, k),
                            tree.TopOverTime(from, from + length, 1, k, limits));
                    }));
            });

    [Fact]
    public void TopOverTime_ReachesBothExtremes()
    {
        const long Least = long.MinValue, Greatest = long.MaxValue;
        TypedIntervalTree<int> tree = new([Least, Least, Greatest], [Greatest, Least, Greatest], [0, 0, 0], [1, 2, 3]);
        Assert.Equal(
            [new(Least, Least, 1, 1), new(Least + 1, Greatest - 1, 1, 0), new(Greatest, Greatest, 1, 2)],
            tree.TopOverTime(Least, Greatest, 0, 1));
        Assert.Equal(5, tree.TopOverTime(Least, Greatest, 0, int.MaxValue).Count);
    }

    [Fact]
    public void BestRows_TakesRowsInAnyOrder() =>
        new Seeded().Check(Gen.Select(Gen.Long[0, 9].Array[0, 300], Gen.Int[0, 80]), 100, test =>
        {
            // As the cache does, with an order of its own for ties.
            BestRows best = new(test.Item2, new Ranking(Comparer<int>.Create((a, b) => b.CompareTo(a))));
            RankedId[] rows = [.. test.Item1.Select((key, id) => new RankedId(key, id))];
            foreach (RankedId row in rows.Where(best.Admits))
            {
                best.Add(row);
            }

            Assert.Equal(
                rows.OrderByDescending(row => (row.Key, row.Id)).Take(test.Item2).Select(row => row.Id), best.Drain());
        });

    [Fact]
    public void Queries_GiveThePapersRunningExample()
    {
        // The text gives o5, o7 and o8 whole; of o1 it says only that it is an AI project spanning the root node.
        TypedIntervalTree<Field> projects = new(bound: 1);
        projects.Add(1, 5, 45, Field.AI, 50);
        projects.Add(5, 40, 45, Field.DB, 15);
        projects.Add(7, 35, 45, Field.DB, 30);
        projects.Add(8, 20, 40, Field.DB, 23);

        Assert.Equal([7], projects.Top(37, 37, Field.DB, 1).AsEnumerable());
        Assert.Equal([7, 8], projects.Top(37, 50, Field.DB, 2).AsEnumerable());

        // Figure 14 reports ([20, 35], o8) and ([35, 45], o7). Instant 35 belongs to one segment here, the heavier
        // row's.
        Assert.Equal(
            [new RankSegment(20, 34, 1, 8), new RankSegment(35, 45, 1, 7)], projects.TopOverTime(20, 50, Field.DB, 1));
    }

    [Fact]
    public void Remove_TakesOneOfManyIdenticalRows()
    {
        TypedIntervalTree<string> tree = new();
        Array.ForEach(new int[2000], id => tree.Add(id, 1, 5, "a", 1));
        for (int left = 1999; left >= 0; left--)
        {
            Assert.True(tree.Remove(0, 1, 5, "a", 1));
            Assert.Equal(
                left % 100 == 0 ? left : Math.Min(left, 3), tree.Top(2, 2, "a", left % 100 == 0 ? 5000 : 3).Length);
        }
    }

    [Fact]
    public void Add_InSortedOrder_KeepsTheTreeShallow()
    {
        RankedTree tree = new([], default, bound: 4);
        for (int i = 0; i < 20_000; i++)
        {
            tree.Nodes.Add(new TypedRow(i, i, i, i, 0));
        }

        static int Height(Backbone<TypedRow, long, TypedNode>.Node? node) =>
            node is null ? 0 : 1 + Math.Max(Height(node.Left), Height(node.Right));
        Assert.InRange(Height(tree.Nodes.Root), 10, Math.Log(20_000, 1 / 0.75));
    }

    [Fact]
    public void BadArguments_AreNamed()
    {
        TypedIntervalTree<string> tree = new([1], [2], ["a"], [1]);
        Assert.Contains("-1", Assert.Throws<ArgumentOutOfRangeException>(() => tree.Top(1, 2, "a", -1)).Message);
        Assert.Contains(
            "Min = 5",
            Assert.Throws<ArgumentException>(
                () => tree.Top(1, 2, "a", 1, new LengthLimits { Min = 5, Max = 4 })).Message);
        Assert.Contains(
            "0 weights", Assert.Throws<ArgumentException>(() => new TypedIntervalTree<int>([1], [2], [3], [])).Message);
        Assert.Empty(tree.Top(1, 2, "unknown", 1));
    }

    private static Row[] Matching(Row[] rows, long from, long to, LengthLimits limits) =>
        [.. rows.IntersectBy(Oracle.Overlapping(rows, from, to, closed: true), row => row.Id)
            .Where(row => !(row.E - row.S < limits.Min
                || row.E - row.S > limits.Max
                || Int128.Min(row.E, to) - Int128.Max(row.S, from) < limits.MinOverlap))];

    /// <summary>As the oracle's, but ranking the rows once and not at every instant.</summary>
    private static IEnumerable<RankSegment> TopOverTime(Row[] rows, long from, long to, int k)
    {
        Row[] ranked = [.. Oracle.Top(rows, rows.Length).Join(rows, id => id, row => row.Id, (_, row) => row)];
        Row[][] tops = [.. Enumerable.Range(0, (int)(to - from + 1))
            .Select(at => ranked.Where(row => row.Start <= from + at && row.End >= from + at).Take(k).ToArray())];
        return Enumerable.Range(1, k)
            .SelectMany(rank => Oracle.OverTime(from, to, at => tops[at - from].ElementAtOrDefault(rank - 1)?.Id)
                .Where(held => held.Value is not null)
                .Select(held => new RankSegment(held.Start, held.End, rank, held.Value!.Value)))
            .OrderBy(held => (held.Start, held.Rank));
    }

    private static void Churn(TypedIntervalTree<int> tree, Row[] rows, Action<Row[]> check) => Generators.Churn(
        rows,
        row => tree.Add(row.Id, row.Start!.Value, row.End!.Value, row.Kind, row.Weight!.Value),
        row => tree.Remove(row.Id, row.Start!.Value, row.End!.Value, row.Kind, row.Weight!.Value),
        check);
}
