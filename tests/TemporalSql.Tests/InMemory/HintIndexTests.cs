using CsCheck;
using TemporalSql.Core;
using TemporalSql.InMemory.Hint;

namespace TemporalSql.Tests.InMemory;

public sealed class HintIndexTests
{
    private static readonly Gen<int?> Bits = Gen.Int[0, 10].Nullable();

    [Fact]
    public void Overlapping_MatchesTheOracle() =>
        new Seeded().Check(Gen.Select(Generators.Rows(1500), Bits, Generators.Window.Array[30]), 300, test =>
        {
            (Row[] rows, int? bits, (long, long)[] windows) = test;
            HintIndex index = new(rows.Starts(), rows.Ends(), bits);
            foreach ((long from, long to) in windows)
            {
                int[] expected = Oracle.Overlapping(rows, from, to, closed: true);
                Assert.Equal(expected, Answers.Of((ref sink) => index.Overlapping(from, to, ref sink)));
                Assert.Equal(expected.Length, index.CountOverlapping(from, to));
                Assert.Equal(Oracle.At(rows, from, closed: true), Answers.Of((ref sink) => index.At(from, ref sink)));
            }
        });

    [Fact]
    public void Search_MatchesTheOracleForAnyBox()
    {
        Gen<long> low = Gen.OneOf(Generators.Point, Gen.Const(long.MinValue));
        Gen<long> high = Gen.OneOf(Generators.Point, Gen.Const(long.MaxValue));
        Gen<EndpointBox> boxes = Gen.Frequency(
            (4, Gen.Select(low, high, low, high, (a, b, c, d) => new EndpointBox(a, b, c, d))),
            (1, Gen.Select(Gen.Long[-50, 50], Gen.Long[1, 3], (at, gap) => EndpointBox.Touching(at + gap, at))));

        new Seeded().Check(Gen.Select(Generators.Rows(1500), Bits, boxes.Array[80]), 300, test =>
        {
            (Row[] rows, int? bits, EndpointBox[] queries) = test;
            HintIndex index = new(rows.Starts(), rows.Ends(), bits);
            foreach (EndpointBox box in queries)
            {
                int[] expected = Oracle.Ids(
                    rows,
                    row =>
                        row.S >= box.StartMin && row.S <= box.StartMax && row.E >= box.EndMin && row.E <= box.EndMax);
                Assert.Equal(expected, Answers.Of((ref sink) => index.Search(box, ref sink)));
                Assert.Equal(expected.Length, index.CountIn(box));
                Assert.Equal(expected.Length > 0, index.AnyIn(box));
            }
        });
    }

    [Fact]
    public void Related_MatchesTheOracle() =>
        new Seeded().Check(Gen.Select(Generators.Rows(800), Bits, Generators.Window.Array[9]), 150, test =>
        {
            (Row[] rows, int? bits, (long, long)[] windows) = test;
            HintIndex index = new(rows.Starts(), rows.Ends(), bits);

            // A row's own bounds, so that the relations of equality have answers.
            Row[] some = [.. rows.Where(row => row.S <= row.E).Take(3)];
            windows = [.. windows, .. some.Starts().Zip(some.Ends())];
            foreach ((AllenRelation relation, (long from, long to)) in
                Enum.GetValues<AllenRelation>().SelectMany(relation => windows.Select(window => (relation, window))))
            {
                int[] expected = Oracle.Related(rows, relation, from, to);
                Assert.Equal(expected, Answers.Of((ref sink) => index.Related(relation, from, to, ref sink)));
                Assert.Equal(expected.Length, index.CountRelated(relation, from, to));
            }
        });

    [Fact]
    public void Overlapping_MatchesTheOracleWithinLimitsOnLength()
    {
        Gen<long?> length = Gen
            .Frequency((4, Gen.Long[0, 60]), (1, Generators.Point.Select(point => point & long.MaxValue)))
            .Nullable(0.4);
        Gen<LengthLimits> anyLimits = Gen.Select(length, length, length, (a, b, shared) =>
            new LengthLimits { Min = a > b ? b : a, Max = a > b ? a : b, MinOverlap = shared });
        new Seeded().Check(
            Gen.Select(Generators.Rows(800), Bits, Gen.Select(Generators.Window, anyLimits).Array[30]), 100, test =>
            {
                HintIndex index = new(test.Item1.Starts(), test.Item1.Ends(), test.Item2);
                foreach (((long from, long to), LengthLimits limits) in test.Item3)
                {
                    bool Passes(Int128 start, Int128 end) => start <= to && end >= from
                        && !(end - start < limits.Min) && !(end - start > limits.Max)
                        && !(Int128.Min(end, to) - Int128.Max(start, from) < limits.MinOverlap);
                    Assert.Equal(
                        Oracle.Ids(test.Item1, row => Passes(row.Start!.Value, row.End!.Value)),
                        Answers.Of((ref sink) => index.Overlapping(from, to, limits, ref sink)));
                }
            });
    }

    [Fact]
    public void BatchesAndAny_MatchTheOracle() =>
        new Seeded().Check(Gen.Select(Generators.Rows(600), Generators.Window.Array[100]), 40, test =>
        {
            (Row[] rows, (long From, long To)[] windows) = test;
            HintIndex index = new(rows.Starts(), rows.Ends());
            Interval[] batch = [.. windows.Select(window => new Interval(window.From, window.To))];
            int[][] expected =
                [.. windows.Select(window => Oracle.Overlapping(rows, window.From, window.To, closed: true))];
            List<int>[] found = [.. batch.Select(_ => new List<int>())];
            index.OverlappingEach(batch, i => new RowListSink(found[i]));

            Assert.Equal(expected, found.Select(ids => ids.Order().ToArray()));
            Assert.Equal(expected.Select(ids => ids.Length), index.CountEach(batch));
            Assert.Equal(
                expected.Select(ids => ids.Length > 0),
                batch.Select(window => index.AnyOverlapping(window.Start, window.End)));
        });

    [Fact]
    public void Assign_PlacesThePapersExample()
    {
        // Figure 5: with m = 4, the cells from 5 to 9 are P(4,5), P(3,3) and P(3,4).
        List<int> partitions = [];
        Hierarchy.Assign(0, 16 + 5, 16 + 9, new Recorder(partitions));
        Assert.Equal([16 + 5, 8 + 3, 8 + 4], partitions);
    }

    [Fact]
    public void Overlapping_FindsManyIdenticalIntervals()
    {
        HintIndex index = new([.. Enumerable.Repeat(5L, 300_000)], [.. Enumerable.Repeat(9L, 300_000)]);
        Assert.Equal(Enumerable.Range(0, 300_000), Answers.Of((ref sink) => index.At(9, ref sink)));
        Assert.Equal(0, index.CountOverlapping(10, 10));
        Assert.InRange(index.Bytes, 0, 55L * index.Count);
    }

    [Fact]
    public void Overlapping_MatchesTheOracleOnLongRunsOfLargeIds()
    {
        Seeded random = new();
        Row[] rows = [.. random.Many(Gen.Select(Gen.Long[0, 100_000], Gen.Long[0, 40_000]), 100_000)
            .Select((row, id) => new Row(id, row.Item1, row.Item1 + row.Item2))];
        HintIndex index = new(rows.Starts(), rows.Ends());
        LengthLimits limits = new() { Min = 10_000 };
        AllenRelation[] relations = [AllenRelation.Before, AllenRelation.Contains, AllenRelation.During];
        foreach ((long from, long length) in random.Many(Gen.Select(Gen.Long[0, 110_000], Gen.Long[0, 30_000]), 3))
        {
            long to = from + length;
            int[] expected = Oracle.Overlapping(rows, from, to, closed: true);
            Assert.Equal(expected, Answers.Of((ref sink) => index.Overlapping(from, to, ref sink)));
            Assert.Equal(
                expected.Where(id => rows[id].E - rows[id].S >= limits.Min),
                Answers.Of((ref sink) => index.Overlapping(from, to, limits, ref sink)));
            foreach (AllenRelation relation in relations)
            {
                int[] related = Oracle.Related(rows, relation, from, to);
                Assert.Equal(related, Answers.Of((ref sink) => index.Related(relation, from, to, ref sink)));
                Assert.Equal(related.Length, index.CountRelated(relation, from, to));
            }
        }
    }

    [Fact]
    public void Overlapping_AllocatesNothing()
    {
        HintIndex index = Staircase(50_000);
        Tally sink = new();
        index.Overlapping(100, 20_000, ref sink);
        index.CountOverlapping(100, 20_000);

        long before = GC.GetAllocatedBytesForCurrentThread();
        index.Overlapping(100, 20_000, ref sink);
        int count = index.CountOverlapping(100, 20_000);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(2 * count, sink.Rows);
    }

    [Fact]
    public void Overlapping_StopsWhenTheSinkSaysSo()
    {
        Tally sink = new() { StopAtOnce = true };
        Staircase(50_000).Overlapping(0, 50_000, ref sink);
        Assert.Equal(1, sink.Calls);
    }

    [Fact]
    public void Constructor_NamesBadArguments()
    {
        Assert.Contains(
            "2 starts but 1 ends", Assert.Throws<ArgumentException>(() => new HintIndex([1, 2], [3])).Message);
        Assert.Contains("25", Assert.Throws<ArgumentOutOfRangeException>(() => new HintIndex([], [], 25)).Message);
        Assert.Contains(
            "99",
            Assert.Throws<ArgumentOutOfRangeException>(
                () => Staircase(1).CountRelated((AllenRelation)99, 1, 2)).Message);
        Assert.Contains(
            "from 2 to 1", Assert.Throws<ArgumentException>(() => Staircase(1).CountOverlapping(2, 1)).Message);
    }

    private static HintIndex Staircase(int rows) =>
        new([.. Enumerable.Range(0, rows).Select(i => (long)i)], [.. Enumerable.Range(0, rows).Select(i => i + 300L)]);

    private readonly struct Recorder(List<int> partitions) : Hierarchy.IPlacement
    {
        public void Place(int row, int partition) => partitions.Add(partition);
    }

    private struct Tally : IRowSink
    {
        public int Rows;
        public int Calls;
        public bool StopAtOnce;

        public bool Accept(ReadOnlySpan<int> rows)
        {
            Rows += rows.Length;
            Calls++;
            return !StopAtOnce;
        }
    }
}
