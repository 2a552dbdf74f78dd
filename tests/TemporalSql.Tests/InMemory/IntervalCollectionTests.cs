using CsCheck;
using TemporalSql.InMemory.I2BPlus;

namespace TemporalSql.Tests.InMemory;

public sealed class IntervalCollectionTests
{
    [Fact]
    public void Overlapping_MatchesTheOracleThroughAddsAndRemoves() =>
        new Seeded().Check(
            Gen.Select(
                Generators.FullRows(700), Gen.Int[4, 24], Gen.OneOf(0, 0.01, 0.2, 0.9), Generators.Window.Array[5]),
            150,
            test =>
            {
                IntervalCollection<int> items = new(test.Item2, test.Item3);
                Generators.Churn(
                    test.Item1,
                    row => items.Add(row.Start!.Value, row.End!.Value, row.Id),
                    row => items.Remove(row.Start!.Value, row.End!.Value, row.Id),
                    held =>
                    {
                        AssertWellFormed(items);
                        Assert.Equal(held.Starts().Order(), items.Select(item => item.Start));
                        Assert.Equal(
                            held.Select(row => new Interval<int>(row.Start!.Value, row.End!.Value, row.Id)),
                            items.OrderBy(item => item.Value));
                        foreach ((long from, long to) in test.Item4)
                        {
                            int[] expected = Oracle.Overlapping(held, from, to, closed: true);
                            Assert.Equal(expected, items.Overlapping(from, to).Select(item => item.Value).Order());
                            Assert.Equal(expected.Length > 0, items.AnyOverlapping(from, to));
                        }
                    });
            });

    [Theory]
    [InlineData(0, false)]
    [InlineData(0.2, true)]
    public void TimeSplits_CutALongIntervalAndStillReportItWhole(double alpha, bool cut)
    {
        IntervalCollection<string> items = new(8, alpha) { { 0, 10_000, "long" } };
        for (int i = 1; i < 2000; i++)
        {
            items.Add(i, i + 2, "short");
        }

        Assert.Equal(cut, AssertWellFormed(items) > items.Count);
        Assert.Equal(
            new Interval<string>(0, 10_000, "long"),
            Assert.Single(items.Overlapping(5, 9000), item => item.Value == "long"));
        Assert.True(items.Remove(0, 10_000, "long"));
        Assert.Equal(items.Count, AssertWellFormed(items));
    }

    [Theory]
    [InlineData(50, false, 2)]
    [InlineData(50, true, 1.7)]
    [InlineData(1, false, 1.2)]
    public void TimeSplits_ShortenSearchesAmongLongIntervals(int oneLongIn, bool sorted, double leastGain)
    {
        Interval<int>[] data = Mixed(oneLongIn);
        data = sorted ? [.. data.OrderBy(item => item.Start)] : data;
        (IntervalCollection<int> whole, IntervalCollection<int> cut) = (Holding(data, 0), Holding(data, 0.2));
        Assert.InRange(LeavesRead(whole) / (double)LeavesRead(cut), leastGain, double.MaxValue);
        Assert.InRange(AssertWellFormed(cut), data.Length + 1, 2 * data.Length);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TimeSplits_CutOpenIntervalsIntoFewPieces(bool sorted)
    {
        Interval<int>[] data =
            [.. Mixed(oneLongIn: 50).Select(item => item.Value % 50 == 0 ? item with { End = long.MaxValue } : item)];
        IntervalCollection<int> items = Holding(sorted ? [.. data.OrderBy(item => item.Start)] : data, 0.2);
        Assert.InRange(AssertWellFormed(items) - data.Length, 1, 16 * data.Length / 50);
    }

    [Fact]
    public void TimeSplits_GrowFewerAsAlphaRises()
    {
        Interval<int>[] data = Mixed(oneLongIn: 1);
        double[] alphas = [0.01, 0.2, 0.5, 0.8];
        int[] pieces = [.. alphas.Select(alpha => AssertWellFormed(Holding(data, alpha)))];
        Assert.Equal(pieces.Distinct().OrderDescending(), pieces);
        Assert.InRange(pieces[0], 1.4 * data.Length, 4 * data.Length);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void IdenticalIntervals_AreRemovedOneAtATime(bool sameValue)
    {
        IntervalCollection<int> items =
            new(Enumerable.Range(0, 100_000).Select(i => new Interval<int>(3, 8, sameValue ? 0 : i)));
        Assert.True(items.Remove(3, 8, 0));
        Assert.Equal(99_999, items.At(5).Count);
        Assert.All(Enumerable.Range(1, 99_999).Reverse(), i => Assert.True(items.Remove(3, 8, sameValue ? 0 : i)));
        Assert.Empty(items.At(5));
    }

    [Fact]
    public void Collection_HasTheUsualHabits()
    {
        IntervalCollection<string?> items = [new(5, 6, null), new(1, 2, "a")];
        Assert.Contains(new Interval<string?>(5, 6, null), items);
        Assert.False(((ICollection<Interval<string?>>)items).Contains(new(5, 7, null))
            || ((ICollection<Interval<string?>>)items).IsReadOnly);

        Interval<string?>[] copy = new Interval<string?>[3];
        items.CopyTo(copy, 1);
        Assert.Equal([default, new(1, 2, "a"), new(5, 6, null)], copy);
        Assert.Contains("index 2", Assert.Throws<ArgumentException>(() => items.CopyTo(copy, 2)).Message);

        using IEnumerator<Interval<string?>> walk = items.GetEnumerator();
        walk.MoveNext();
        items.Clear();
        Assert.Throws<InvalidOperationException>(() => walk.MoveNext());
        Assert.Empty(items);
        Assert.Contains(
            "3", Assert.Throws<ArgumentOutOfRangeException>(() => new IntervalCollection<int>(order: 3)).Message);
        Assert.Contains(
            "NaN",
            Assert.Throws<ArgumentOutOfRangeException>(() => new IntervalCollection<int>(alpha: double.NaN)).Message);
    }

    /// <summary>Starts up to a million. Lengths are exponential, with a mean of 100, or 100,000 if long.</summary>
    private static Interval<int>[] Mixed(int oneLongIn) => [.. new Seeded()
        .Many(Gen.Select(Gen.Long[0, 1_000_000], Gen.Int[1, 1000]), 20_000)
        .Select((drawn, id) => new Interval<int>(
            drawn.Item1,
            drawn.Item1 + (long)(Math.Log(1000.0 / drawn.Item2) * (id % oneLongIn == 0 ? 100_000 : 100)),
            id))];

    private static IntervalCollection<int> Holding(Interval<int>[] data, double alpha)
    {
        IntervalCollection<int> items = new(alpha: alpha);
        Array.ForEach(data, items.Add);
        return items;
    }

    /// <summary>The leaves that searches enter, for a hundred instants spread over the starts.</summary>
    private static int LeavesRead(IntervalCollection<int> items)
    {
        static int Below(I2BNode node, long instant) => node.IsLeaf ? 1 : node.Entries.ToArray()
            .Where(entry => entry.Start <= instant && entry.End >= instant)
            .Sum(entry => Below((I2BNode)entry.Item!, instant));
        return Enumerable.Range(0, 100).Sum(step => Below(items.Root, 9973L * step));
    }

    /// <summary>Checks fill, summaries, parents and the links on every level. Returns the number of pieces.</summary>
    private static int AssertWellFormed<T>(IntervalCollection<T> items)
    {
        for (I2BNode[] level = [items.Root]; ; level =
            [.. level.SelectMany(node => node.Entries.ToArray().Select(entry => (I2BNode)entry.Item!))])
        {
            Assert.Equal([null, .. level[..^1]], level.Select(node => node.Previous));
            Assert.Equal([.. level[1..], null], level.Select(node => node.Next));
            Assert.True(level.All(node => node.Count <= items.Order && (node.Parent is null
                ? node == items.Root
                : node.Count >= items.Order / 2 && node.Parent.Entries.Contains(node.Summary()))));
            if (level[0].IsLeaf)
            {
                return level.Sum(leaf => leaf.Count);
            }
        }
    }
}
