using CsCheck;

namespace TemporalSql.Tests.InMemory;

/// <summary>Inputs for the in-memory structures: dense with ties, with extreme values mixed in.</summary>
internal static class Generators
{
    public static Gen<long> Point { get; } = Gen.Frequency(
        (10, Gen.Long[-40, 40]),
        (6, Gen.Long[-5000, 5000]),
        (1, Gen.Long),
        (1, Gen.OneOf(long.MinValue, long.MinValue + 1, long.MaxValue - 1, long.MaxValue)));

    public static Gen<(long From, long To)> Window { get; } = Gen.Frequency(
        (3, Gen.Select(Point, Point, (a, b) => (Math.Min(a, b), Math.Max(a, b)))),
        (1, Point.Select(point => (point, point))),
        (2, Gen.Select(Gen.Long[-5000, 5000], Gen.Long[0, 30], (from, length) => (from, from + length))));

    /// <summary>Includes some that end before they start.</summary>
    public static Gen<(long From, long To)> Interval { get; } =
        Gen.Frequency((9, Window), (1, Gen.Select(Point, Point)));

    public static Gen<Row[]> Rows(int most) => Gen.OneOf(Interval.Array[0, 12], Interval.Array[0, most])
        .Select(intervals => intervals.Select((interval, id) => new Row(id, interval.From, interval.To)).ToArray());

    public static Gen<double> Number { get; } = Gen.Frequency(
        (10, Gen.Int[-6, 6].Select(whole => (double)whole)),
        (4, Gen.Double[-1e3, 1e3]),
        (1, Gen.OneOf(double.NaN, double.PositiveInfinity, double.NegativeInfinity, -0.0, double.Epsilon)));

    /// <summary>Rows with every column set, in random or in sorted order of arrival.</summary>
    public static Gen<Row[]> FullRows(int most) =>
        Gen.Select(Gen.Select(Interval, Number, Gen.Int[0, 3]).Array[0, most], Gen.Bool, (parts, sorted) =>
            (sorted ? [.. parts.OrderBy(part => part.Item1.From)] : parts)
                .Select((part, id) => new Row(id, part.Item1.From, part.Item1.To)
                {
                    Value = part.Item2,
                    Weight = part.Item2,
                    Kind = part.Item3,
                })
                .ToArray());

    /// <summary>
    /// Adds the rows in order with removals between, then removes the rest, and checks along the way.
    /// </summary>
    public static void Churn(Row[] rows, Action<Row> add, Func<Row, bool> remove, Action<Row[]> check)
    {
        List<Row> held = [];
        for (int step = 0; step < rows.Length || held.Count > 0; step++)
        {
            if (step < rows.Length)
            {
                add(rows[step]);
                held.Add(rows[step]);
            }

            if (step >= rows.Length || step % 4 == 3)
            {
                Row gone = held[step * 7919 % held.Count];
                held.Remove(gone);
                Assert.True(remove(gone));
                Assert.False(remove(gone));
            }

            if (step % 41 == 0 || held.Count == 0)
            {
                check([.. held]);
            }
        }
    }

    public static long[] Starts(this IEnumerable<Row> rows) => [.. rows.Select(row => row.Start!.Value)];

    public static long[] Ends(this IEnumerable<Row> rows) => [.. rows.Select(row => row.End!.Value)];
}

internal delegate void Search(ref RowListSink sink);

internal static class Answers
{
    /// <summary>Sorted, with any duplicates kept so that a comparison catches them.</summary>
    public static int[] Of(Search search)
    {
        List<int> rows = [];
        RowListSink sink = new(rows);
        search(ref sink);
        return [.. rows.Order()];
    }
}
