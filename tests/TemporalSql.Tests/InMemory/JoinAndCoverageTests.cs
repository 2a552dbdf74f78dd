using CsCheck;
using TemporalSql.InMemory.Joins;

namespace TemporalSql.Tests.InMemory;

public sealed class JoinAndCoverageTests
{
    [Fact]
    public void Join_MatchesTheOracleBySweepInPiecesAndByProbes() =>
        new Seeded().Check(
            Gen.Select(Gen.OneOf(Generators.FullRows(20), Generators.FullRows(300)), Generators.FullRows(400)),
            40,
            test =>
            {
                (Row[] left, Row[] right) = test;
                (int, int)[] expected = Oracle.Join(left, right, closed: true);
                Assert.Equal(
                    expected,
                    All(IntervalJoin.Overlapping(
                        left.Starts(), left.Ends(), right.Starts(), right.Ends(), () => new Pairs([]))));

                (JoinInput lefts, JoinInput rights) =
                    (new(left.Starts(), left.Ends(), []), new(right.Starts(), right.Ends(), []));
                Assert.Equal(
                    expected,
                    All(IntervalJoin.Stream(left.Starts(), left.Ends(), true, 7, rights, () => new Pairs([]))));
                Assert.Equal(
                    expected,
                    All(IntervalJoin.Stream(right.Starts(), right.Ends(), false, 90, lefts, () => new Pairs([]))));

                HintIndex index = new(right.Starts(), right.Ends());
                Assert.Equal(expected, All(index.Join(left.Starts(), left.Ends(), () => new Pairs([]))));
                Assert.Equal(expected, All(index.JoinByProbes(left.Starts(), left.Ends(), () => new Pairs([]))));
                Assert.Equal(expected, All(index.JoinBySweep(left.Starts(), left.Ends(), () => new Pairs([]))));
            });

    [Fact]
    public void Join_KeepsTheSidesOfUnevenInputs()
    {
        long[] many = [.. Enumerable.Range(0, 140_000).Select(start => (long)start)], few = [70_000, 5];
        Assert.Equal([(0, 70_000), (1, 5)], All(IntervalJoin.Overlapping(few, few, many, many, () => new Pairs([]))));
        Assert.Equal([(5, 1), (70_000, 0)], All(IntervalJoin.Overlapping(many, many, few, few, () => new Pairs([]))));
    }

    [Fact]
    public void JoinByProbes_ProbesInOrderOfStart()
    {
        Pairs sink = Assert.Single(new HintIndex([0], [9]).JoinByProbes([7, 2, 5], [8, 9, 5], () => new Pairs([])));
        Assert.Equal([(1, 0), (2, 0), (0, 0)], sink.Found);
    }

    [Fact]
    public void TypedJoin_MatchesTheOracleBySlotsAndBySweepThroughAddsAndRemoves() =>
        new Seeded().Check(
            Gen.Select(Generators.FullRows(300), Generators.FullRows(300), Gen.OneOf(1, 19, 512), Gen.Int[0, 4]),
            60,
            test =>
            {
                (Row[] changing, Row[] right, int bound, int type) = test;
                TypedIntervalTree<int> tree = new(bound);
                TypedIntervalTree<int> other =
                    new(right.Starts(), right.Ends(), [.. right.Select(row => row.Kind)], new double[right.Length]);
                Generators.Churn(
                    changing,
                    row => tree.Add(row.Id, row.Start!.Value, row.End!.Value, row.Kind, row.Weight!.Value),
                    row => tree.Remove(row.Id, row.Start!.Value, row.End!.Value, row.Kind, row.Weight!.Value),
                    held =>
                    {
                        Check(tree, held, 1, other, right, type);
                        Check(tree, held, type, tree, held, 2);
                    });

                static void Check(
                    TypedIntervalTree<int> a, Row[] inA, int typeA, TypedIntervalTree<int> b, Row[] inB, int typeB)
                {
                    (int, int)[] expected = Oracle.Join(
                        inA.Where(row => row.Kind == typeA), inB.Where(row => row.Kind == typeB), closed: true);
                    Assert.Equal(expected, All(a.PlanJoin(typeA, b, typeB).BySlots(() => new Pairs([]))));
                    Assert.Equal(expected, All(a.PlanJoin(typeA, b, typeB).BySlots(() => new Pairs([]), fewRows: 0)));
                    Assert.Equal(expected, All(a.PlanJoin(typeA, b, typeB).BySweep(() => new Pairs([]))));
                    Assert.Equal(expected, All(a.Join(typeA, b, typeB, () => new Pairs([]))));
                }
            });

    [Fact]
    public void TypedJoin_MatchesTheOracleAcrossSlots() =>
        new Seeded().Check(
            Gen.Select(
                Crowds.Of(600, span: 2000),
                Gen.OneOf(Generators.FullRows(40), Crowds.Of(300, span: 2000)),
                Gen.OneOf(0, 9, 160)),
            20,
            test =>
            {
                (Row[] left, Row[] right, int fewRows) = test;
                Assert.Equal(
                    Oracle.Join(left, right, closed: true),
                    All(Untyped(left).PlanJoin(0, Untyped(right), 0).BySlots(() => new Pairs([]), fewRows)));
            });

    [Fact]
    public void TypedJoin_FindsAReversedRowFromASlotThatBeginsAfterItsEnd()
    {
        Row[] left = [.. Enumerable.Range(0, 64).Select(id => new Row(id, 100 * id, id == 0 ? 7000 : 100 * id))];
        Row[] right = [.. Enumerable.Range(0, 65).Select(id => new Row(id, 6000, 50))];
        Assert.Equal(
            right.Select(row => (0, row.Id)),
            All(Untyped(left).PlanJoin(0, Untyped(right), 0).BySlots(() => new Pairs([]))));
    }

    [Fact]
    public void TypedJoin_PairsFullRowsWholesale()
    {
        // Were each row of the smaller side tested, the sink would get its partners a row at a time, 200 times over.
        Row[] left = [.. Enumerable.Range(0, 200).Select(id => new Row(id, 5, 9))];
        Row[] right = [.. Enumerable.Range(0, 300).Select(id => new Row(id, id < 3 ? 5 : 20, id < 3 ? 9 : 30))];
        Pairs sink = Assert.Single(Untyped(left).PlanJoin(0, Untyped(right), 0).BySlots(() => new Pairs([])));
        Assert.Equal((600, 3), (sink.Taken, sink.Calls));
    }

    [Theory]
    [InlineData("rare", "common", true)]
    [InlineData("common", "rare", true)]
    [InlineData("common", "common", false)]
    public void TypedJoin_TakesTheSlotsForARareType(string type, string otherType, bool slots)
    {
        long[] starts = [.. Enumerable.Range(0, 20_000).Select(start => (long)start)];
        TypedIntervalTree<string> tree = new(
            starts,
            [.. starts.Select(start => start + 2000)],
            [.. starts.Select(start => start % 500 == 0 ? "rare" : "common")],
            new double[starts.Length]);
        Assert.Equal(slots, tree.PlanJoin(type, tree, otherType).PrefersSlots());
    }

    [Fact]
    public void Coverage_MatchesTheOracleAtEveryInstant() =>
        new Seeded().Check(Gen.Select(Generators.Rows(30), Gen.Long[-50, 40], Gen.Long[0, 60]), 500, test =>
        {
            (Row[] rows, long from, long to) = (test.Item1, test.Item2, test.Item2 + test.Item3);
            Interval[] intervals = [.. rows.Select(row => new Interval(row.Start!.Value, row.End!.Value))];
            List<Interval<int>> alive =
                Oracle.OverTime(from, to, instant => Oracle.At(rows, instant, closed: true).Length);
            ILookup<bool, Interval> busy = Oracle
                .OverTime(from, to, instant => Oracle.At(rows, instant, closed: true).Length > 0)
                .ToLookup(stretch => stretch.Value, stretch => new Interval(stretch.Start, stretch.End));

            Assert.Equal(alive, Coverage.Alive(intervals, from, to));
            Assert.Equal(
                alive.First(step => step.Value == alive.Max(other => other.Value)), Coverage.Peak(intervals, from, to));
            Assert.Equal(busy[true], Coverage.Busy(intervals, from, to));
            Assert.Equal(busy[false], Coverage.Gaps(intervals, from, to));
        });

    [Fact]
    public void Coverage_ReachesBothExtremes() => Assert.Equal(
        [
            new(long.MinValue, long.MinValue, 1),
            new(long.MinValue + 1, long.MaxValue - 1, 0),
            new(long.MaxValue, long.MaxValue, 1),
        ],
        Coverage.Alive(
            [new(long.MinValue, long.MinValue), new(long.MaxValue, long.MaxValue)], long.MinValue, long.MaxValue));

    private static IEnumerable<(int, int)> All(IReadOnlyList<Pairs> sinks)
    {
        Assert.All(sinks, sink => Assert.Equal(sink.Found.Count, sink.Taken));
        return sinks.SelectMany(sink => sink.Found).Order();
    }

    private static TypedIntervalTree<int> Untyped(Row[] rows) =>
        new(rows.Starts(), rows.Ends(), new int[rows.Length], new double[rows.Length]);

    private record struct Pairs(List<(int, int)> Found) : IPairSink
    {
        /// <summary>These are lost if a join works on a copy of its sink and does not return that.</summary>
        public int Taken, Calls;

        public void Accept(int left, ReadOnlySpan<int> rights) => Take(rights.ToArray().Select(right => (left, right)));

        public void Accept(ReadOnlySpan<int> lefts, int right) => Take(lefts.ToArray().Select(left => (left, right)));

        private void Take(IEnumerable<(int, int)> pairs)
        {
            Found.AddRange(pairs);
            (Taken, Calls) = (Found.Count, Calls + 1);
        }
    }
}
