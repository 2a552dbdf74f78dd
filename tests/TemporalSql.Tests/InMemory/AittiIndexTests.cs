using CsCheck;
using TemporalSql.Core;
using TemporalSql.InMemory.Aitti;

namespace TemporalSql.Tests.InMemory;

public sealed class AittiIndexTests
{
    private static readonly Gen<((long From, long To) Window, double A, double B)> Query =
        Gen.Select(Generators.Window, Generators.Number, Generators.Number);

    [Fact]
    public void Overlapping_MatchesTheOracleThroughAddsAndRemoves() =>
        new Seeded().Check(Gen.Select(Generators.FullRows(700), Gen.OneOf(1, 4, 256), Query.Array[4]), 40, test =>
        {
            AittiIndex<double> index = new([], test.Item2);
            Generators.Churn(
                test.Item1,
                row => index.Add(row.Id, row.Start!.Value, row.End!.Value, row.Value!.Value),
                row => index.Remove(row.Id, row.Start!.Value, row.End!.Value, row.Value!.Value),
                held => Check(index, held, test.Item3));
        });

    [Theory]
    [InlineData(2000)]
    [InlineData(1L << 50)]
    public void Search_MatchesTheOracleWhileLeavesFillAndSplit(long span)
    {
        CheckCrowds(span, stream: 1, number => number);
        CheckCrowds(span, stream: 2, number => (int)(2 * number));
        CheckCrowds(span, stream: 3, number => (long)(2 * number));
    }

    [Fact]
    public void Overlapping_StopsWhenTheSinkSays()
    {
        AittiIndex<int> index = new(new long[9000], new long[9000], new int[9000]);
        Once sink = default;
        index.Overlapping(0, 0, 0, 0, ref sink);
        Assert.Equal(1, sink.Calls);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    [InlineData(0)]
    public void Add_InSortedOrIdenticalOrder_DoesLittleWork(int step)
    {
        // Comparisons stand in for time: a quadratic build would make billions.
        AittiIndex<Counted> index = new();
        Counted.Comparisons = 0;
        for (int i = 0; i < 50_000; i++)
        {
            index.Add(7, step * i, step * i + 3, new Counted(step * i));
        }

        Assert.InRange(Counted.Comparisons, 1, 50_000 * 400);
        Assert.True(index.Remove(7, 0, 3, new Counted(0)));
        Assert.Equal(
            49_999,
            index.CountOverlapping(long.MinValue, long.MaxValue, new Counted(int.MinValue), new Counted(int.MaxValue)));
    }

    [Fact]
    public void Decimals_AreComparedExactly()
    {
        AittiIndex<decimal> index = new([0, 0, 0], [9, 9, 9], [0.1000000000000000000000000001m, 0.1m, 0.10m]);
        Assert.Equal([1, 2], Answers.Of((ref sink) => index.Overlapping(1, 1, 0.1m, 0.1m, ref sink)).AsEnumerable());
        Assert.Contains(
            "from 2 to 1", Assert.Throws<ArgumentException>(() => index.CountOverlapping(0, 0, 2, 1)).Message);
        Assert.Contains(
            "1 starts but 0 values", Assert.Throws<ArgumentException>(() => new AittiIndex<int>([1], [2], [])).Message);
    }

    [Fact]
    public void Rish_SplitsAndEmptiesWithoutLosingACopy()
    {
        Rish<int> rish = new([]);
        AittiRow<int>[] rows = [.. Enumerable.Range(0, 5000).Select(i => new AittiRow<int>(i % 2, 0, 1, i % 2))];
        Array.ForEach(rows, row => rish.Add(row));
        Assert.All(rows, row => Assert.True(rish.Remove(row)));
        rish.Add(rows[5]);

        List<AittiRow<int>> left = [];
        rish.CopyTo(left);
        Assert.Equal([rows[5]], left);
    }

    private static void Check(AittiIndex<double> index, Row[] held, ((long From, long To), double, double)[] queries)
    {
        Assert.Equal(held.Length, index.Count);
        foreach (((long from, long to), double a, double b) in queries)
        {
            (double min, double max) = a.CompareTo(b) <= 0 ? (a, b) : (b, a);
            int[] expected = Oracle.Overlapping(
                held.Where(row => row.Value!.Value.CompareTo(min) >= 0 && row.Value.Value.CompareTo(max) <= 0),
                from,
                to,
                closed: true);
            Assert.Equal(expected, Answers.Of((ref sink) => index.Overlapping(from, to, min, max, ref sink)));
            Assert.Equal(expected.Length, index.CountOverlapping(from, to, min, max));
        }
    }

    /// <summary>The limits on value are those of two rows. Any box may come from the cache.</summary>
    private static void CheckCrowds<T>(long span, uint stream, Func<double, T> convert)
        where T : struct, IComparable<T>
    {
        Gen<long> point = Gen.Frequency((9, Crowds.Point(span)), (1, Generators.Point));
        Gen<EndpointBox> box = Gen.Frequency(
            (3, point.Select(at => EndpointBox.Touching(at, at))),
            (3, Gen.Select(point, point, EndpointBox.Touching)),
            (1, Gen.Select(point, point, point, (from, to, end) => new EndpointBox(from, to, from, end))));
        Gen<int> reach = Gen.OneOf(0, 0, 40, 2000, 9000);
        Gen<(EndpointBox, int, int)[]> queries = Gen.Select(box, Gen.Int[0, 6999], reach).Array[8];
        new Seeded(stream).Check(Gen.Select(Crowds.Of(7000, span), queries), 3, test =>
        {
            T[] values = [.. test.Item1.Select(row => convert(row.Value!.Value))], sorted = [.. values.Order()];
            AittiIndex<T> index = new(test.Item1[..3500].Starts(), test.Item1[..3500].Ends(), values.AsSpan(..3500));
            Crowds.Churn(
                test.Item1,
                row => index.Add(row.Id, row.Start!.Value, row.End!.Value, values[row.Id]),
                row => index.Remove(row.Id, row.Start!.Value, row.End!.Value, convert(row.Value!.Value)),
                held => Assert.All(test.Item2, query =>
                {
                    (EndpointBox times, int first, int more) = query;
                    (T min, T max) = (sorted[first], sorted[Math.Min(6999, first + more)]);
                    int[] expected = Oracle.Ids(held, row => times.Contains(row.Start!.Value, row.End!.Value)
                        && values[row.Id].CompareTo(min) >= 0 && values[row.Id].CompareTo(max) <= 0);
                    NoSink none = default;
                    Assert.Equal(expected, Answers.Of((ref sink) => index.Search(times, min, max, ref sink)));
                    Assert.Equal(expected.Length, index.Search(times, min, max, ref none));
                }));
        });
    }

    private struct Once : IRowSink
    {
        public int Calls;

        public bool Accept(ReadOnlySpan<int> rows) => ++Calls == 0;
    }

    private readonly record struct Counted(int Value) : IComparable<Counted>
    {
        public static long Comparisons { get; set; }

        public int CompareTo(Counted other)
        {
            Comparisons++;
            return Value.CompareTo(other.Value);
        }
    }
}
