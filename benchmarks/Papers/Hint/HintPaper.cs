using TemporalSql.Benchmarks.Memory;

namespace TemporalSql.Benchmarks.Papers.Hint;

/// <summary>Section 5.3 of the HINT paper: instants and windows of 0.1% of the paper's domain.</summary>
internal static class HintPaper
{
    private const int Queries = 10_000;

    // The defaults of the paper's Table 5.
    private const int SyntheticDomain = 128_000_000, SyntheticDeviation = 1_000_000;
    private const double SyntheticAlpha = 1.2;

    // One set of long rows and one of short rows from its Table 4.
    private static readonly Shape[] Shapes =
    [
        new("BOOKS", 2_312_602, 31_507_200, 1, 2_201_320, 31_406_400),
        new("TAXIS", 172_668_003, 31_768_287, 1, 758, 2_148_385),
    ];

    public static async Task RunAsync(Plan plan)
    {
        List<Dictionary<string, double>> times = [];
        foreach (Shape shape in Shapes)
        {
            int window = (int)(shape.Domain / 1000);
            long[] points = shape.Windows(plan.Rows, window, Queries).Starts;
            times.AddRange(await CompareAsync(shape.Name, shape.Generate(plan.Rows), points, window));
        }

        Random random = new(15);
        long[] middles = Draws.Many(Queries, _ => Middle(random));
        times.AddRange(await CompareAsync("synthetic", Synthetic(plan.Rows), middles, SyntheticDomain / 1000));
        foreach (string peer in times[0].Keys.Where(name => name != Heat.Ours))
        {
            double[] leads = [.. times.Select(time => time[peer] / time[Heat.Ours])];
            Report.Row(
                "HINT's paper: ours against each peer",
                ("Peer", peer),
                ("Geometric mean", Report.Times(leads.GeometricMean())),
                ("Least", Report.Times(leads.Min())),
                ("Greatest", Report.Times(leads.Max())));
        }
    }

    private static long Middle(Random random) => (long)random.Normal(SyntheticDomain / 2, SyntheticDeviation);

    private static Intervals Synthetic(int rows)
    {
        Random random = new(16);
        long[] lengths = Draws.Many(rows, _ => (long)Math.Min(random.Zeta(SyntheticAlpha), SyntheticDomain));
        long[] starts = Draws.Many(rows, i => Math.Max(0, Middle(random) - lengths[i] / 2));
        return new(starts, Draws.Many(rows, i => Math.Min(SyntheticDomain, starts[i] + lengths[i])));
    }

    private static async Task<List<Dictionary<string, double>>> CompareAsync(
        string set, Intervals data, long[] points, int window)
    {
        HintIndex hint = new(data.Starts, data.Ends);
        CentredTree tree = new(data);

        // Finer cells spare tests and coarser ones spare copies, so the grid keeps the better of two widths.
        double mean = data.Ends.Zip(data.Starts, (end, start) => end - start).Average();
        (string Name, Func<int, int, int> Search)[] indexes =
        [
            ("Interval tree", tree.Walk),
            ("The tree, in runs", tree.Runs),
            ("1D grid", new Grid(data, mean / 10).Search),
            ("1D grid", new Grid(data, mean).Search),
            ("RangeTree", Packages.RangeTree(data)),
            ("NetTopologySuite", Packages.NetTopologySuite(data)),
            (Heat.Ours, Ours),
        ];

        List<Dictionary<string, double>> times = [];
        foreach (int length in new[] { 0, window })
        {
            times.Add(await Heat.RunAsync(points.Length, [.. indexes.Select(index =>
                new Contender(index.Name, i => index.Search((int)points[i], (int)points[i] + length)))]));
            Report.Row("HINT's paper: queries, µs",
            [
                ("Data", set),
                ("Query", length == 0 ? "instant" : "0.1% window"),
                ("Rows found", Report.Number(points.Average(point => hint.CountOverlapping(point, point + length)))),
                .. times[^1].Cells(),
            ]);
        }

        return times;

        int Ours(int from, int to)
        {
            XorSink sink = default;
            hint.Overlapping(from, to, ref sink);
            return sink.Value;
        }
    }
}
