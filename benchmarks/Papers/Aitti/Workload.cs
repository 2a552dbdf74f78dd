using static TemporalSql.Benchmarks.Papers.Shape;

namespace TemporalSql.Benchmarks.Papers.Aitti;

/// <summary>A data set of the AITTI paper's Table 2, with the default extents of its queries.</summary>
internal sealed record Workload(Shape Shape, int Least, int Greatest, bool IsZipf, long Window, int Range)
{
    /// <summary>Fares are in cents, and the extents of fires in hundredths of an acre.</summary>
    public static readonly Workload[] All =
    [
        new(new("BIKES", 101_472_950, 8 * Year, Minute, 16 * Minute, 225 * Day), 1940, 2005, false, 12 * Hour, 30),
        new(new("BOOKS", 2_050_707, Year, Hour, 67 * Day, Year), 1, 38, true, 14 * Day, 15),
        new(new("FLIGHTS", 61_328_124, 10 * Year, 5 * Minute, 9000, 12 * Hour), 0, 233_400, true, 3 * Day, 1800),
        new(new("TAXIS", 169_290_307, Year, Minute, 12 * Minute, 5 * Hour), 250, 23_550, false, 12 * Hour, 1000),
        new(new("WILDFIRES", 778_410, 23 * Year, Minute, 28 * Hour, 4 * Month), 0, 60_694_500, true, 14 * Day, 1500),
    ];

    private const int Queries = 20_000;

    // The share of the rows that the paper's general queries select under updates.
    private const double Selectivity = 0.001;

    /// <summary>A row's id is its place. A Zipf value is about as frequent as its rank's reciprocal.</summary>
    public Row[] Generate(int rows)
    {
        Random random = new(13);
        Intervals data = Shape.Generate(rows);
        double span = Greatest - Least;
        int Value() => Least + (int)(IsZipf
            ? Math.Pow(span + 2, random.NextDouble()) - 1
            : Math.Clamp(random.Normal(span / 2, span / 6), 0, span));
        return Draws.Many(rows, id => new Row(id, (int)data.Starts[id], (int)data.Ends[id], Value()));
    }

    /// <summary>The four kinds of query, the general one first. Values are drawn as the rows' are.</summary>
    public (string Kind, Box[] Boxes)[] Kinds(Row[] rows)
    {
        Random random = new(14);
        int[] values = [.. rows.Select(row => row.Value).Order()];
        double inWindow = (double)(Window + Shape.Mean) / Shape.DomainFor(rows.Length);
        int wanted = (int)Math.Clamp(Selectivity / inWindow * rows.Length, 1, rows.Length);
        int Held((int Min, int Max) range) =>
            Bisect.Below<int>(values, range.Max + 1) - Bisect.Below<int>(values, range.Min);

        // A frequent value at either end makes a range hold too much, so the closest of several is taken.
        (int, int) Selective() => Draws.Many(8, _ => random.Next(rows.Length - wanted + 1))
            .Select(first => (values[first], values[first + wanted - 1]))
            .MinBy(Held);
        (int, int) Around(int extent)
        {
            int min = Math.Max(Least, values[random.Next(values.Length)] - extent / 2);
            return (min, min + extent);
        }

        Box[] Boxes(long length, Func<(int, int)> draw) =>
            Array.ConvertAll(Shape.Windows(rows.Length, length, Queries).Starts, from =>
            {
                (int min, int max) = draw();
                return new Box((int)from, (int)(from + length), min, max);
            });

        return
        [
            ("window, range", Boxes(Window, Selective)),
            ("window, equality", Boxes(Window, () => Around(0))),
            ("instant, range", Boxes(0, () => Around(Range))),
            ("instant, equality", Boxes(0, () => Around(0))),
        ];
    }
}
