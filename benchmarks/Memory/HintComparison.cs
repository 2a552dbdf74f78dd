namespace TemporalSql.Benchmarks.Memory;

/// <summary>Our HINT, with the m of its cost model, beside the authors' with its best m.</summary>
internal static class HintComparison
{
    private const string Predicate = "gOVERLAPS";

    public static void Run(Plan plan, Authors? program)
    {
        List<double> ratios = [];
        foreach (string set in plan.Sets)
        {
            Intervals data = Intervals.Data(set, plan.Rows);
            using AuthorsHint? authors = program is null ? null : new(program, data);
            int ourBits = new HintIndex(data.Starts, data.Ends).Bits;
            foreach (double share in new[] { 0, 0.001 })
            {
                int count = (set == "short" ? 100_000 : 5000) / Math.Max(1, plan.Rows / Plan.DefaultRows);
                Intervals queries = Intervals.Windows(share, count);

                // Each C++ run reads and builds again, so a large set gets a coarser search and one timed run.
                bool large = plan.Rows > Plan.DefaultRows;
                AuthorsHint.Setting? best = authors?.Best(
                    $"{set} {Intervals.Describe(share)}", queries, Predicate, ourBits - 3, step: large ? 2 : 1);
                (MemoryRun Ours, MemoryRun? Theirs)[] runs = [.. Enumerable.Range(0, large ? 1 : 5)
                    .Select(_ => (MemoryRun.Measure(data, queries), authors?.Run(queries, Predicate, best!)))];
                if (runs.Any(run => run.Theirs is not null && run.Theirs.Checksum != run.Ours.Checksum))
                {
                    throw new InvalidOperationException($"The checksums differ on {set}: {runs[0]}.");
                }

                double ours = runs.Select(run => run.Ours.QueriesPerSecond).Median();
                double? theirs = authors is null ? null : runs.Select(run => run.Theirs!.QueriesPerSecond).Median();
                ratios.AddRange(theirs is null ? [] : [ours / theirs.Value]);
                Report.Row(
                    "HINT, queries a second",
                    ("Data", set),
                    ("Query", Intervals.Describe(share)),
                    ("Ours", Report.Number(ours)),
                    ("m", $"{ourBits}"),
                    ("C++", theirs is null ? "not given" : Report.Number(theirs.Value)),
                    ("Its m", $"{best?.Bits}"),
                    ("Ratio", theirs is null ? "" : Report.Times(ours / theirs.Value)),
                    ("Bytes a row", Report.Number((double)runs[0].Ours.Bytes / data.Count)),
                    ("Build, s", Report.Number(runs.Select(run => run.Ours.BuildSeconds).Median())));
            }
        }

        if (ratios.Count > 0)
        {
            Report.Row(
                "Geometric means",
                ("Ratio", "HINT against the authors' C++"),
                ("Mean", Report.Times(ratios.GeometricMean())),
                ("Least", Report.Times(ratios.Min())));
        }
    }
}
