namespace TemporalSql.Benchmarks.Memory;

/// <summary>Each of Allen's relations beside the authors' C++, which reads them as "window RELATION row".</summary>
internal static class AllenComparison
{
    private static readonly (AllenRelation Ours, string Theirs)[] Relations =
    [
        (AllenRelation.Before, "AFTER"), (AllenRelation.After, "BEFORE"),
        (AllenRelation.Meets, "MET"), (AllenRelation.MetBy, "MEETS"),
        (AllenRelation.Overlaps, "OVERLAPPED"), (AllenRelation.OverlappedBy, "OVERLAPS"),
        (AllenRelation.Starts, "STARTED"), (AllenRelation.StartedBy, "STARTS"),
        (AllenRelation.During, "CONTAINS"), (AllenRelation.Contains, "CONTAINED"),
        (AllenRelation.Finishes, "FINISHED"), (AllenRelation.FinishedBy, "FINISHES"),
        (AllenRelation.Equal, "EQUALS"),
    ];

    public static void Run(Plan plan, Authors? program)
    {
        bool large = plan.Rows > Plan.DefaultRows;
        List<double> ratios = [];
        foreach (string set in plan.Sets)
        {
            Intervals data = Intervals.Data(set, plan.Rows);
            HintIndex index = new(data.Starts, data.Ends);
            using AuthorsHint? authors = program is null ? null : new(program, data);
            foreach ((AllenRelation relation, string name) in Relations)
            {
                // The larger its answers, the fewer windows a relation gets.
                int count = relation switch
                {
                    AllenRelation.Before or AllenRelation.After => 200,
                    AllenRelation.Contains when set == "long" => 2000,
                    _ => 20_000,
                };
                Intervals windows = Intervals.Windows(0.001, count / Math.Max(1, plan.Rows / Plan.DefaultRows / 2));

                AuthorsHint.Setting? best = authors?.Best($"{set} {relation}", windows, name, index.Bits - 1, step: 2);
                long checksum = 0;
                double Ours()
                {
                    // The C++ run that came before has emptied the processor's caches. As it does, ours builds and then
                    // queries; a large set outgrows the caches anyway.
                    index = large ? index : new(data.Starts, data.Ends);

                    // Warms the JIT on other windows.
                    Pass(index, relation, Intervals.Windows(0.001, 50, seed: 9));
                    return windows.Count / Race.Seconds(() => checksum = Pass(index, relation, windows));
                }

                (double Ours, MemoryRun? Theirs)[] runs =
                    [.. Enumerable.Range(0, large ? 1 : 3).Select(_ => (Ours(), authors?.Run(windows, name, best!)))];
                double ours = runs.Select(run => run.Ours).Median();
                double? theirs = authors is null ? null : runs.Select(run => run.Theirs!.QueriesPerSecond).Median();
                ratios.AddRange(theirs is null ? [] : [ours / theirs.Value]);
                string checksums = theirs is null ? ""
                    : runs[0].Theirs!.Checksum == checksum ? "equal"
                    : Judge(data, relation, windows, index);
                Report.Row(
                    "Allen's relations on 0.1% windows, queries a second",
                    ("Data", set),
                    ("Relation", $"{relation}"),
                    ("Ours", Report.Number(ours)),
                    ("C++", theirs is null ? "not given" : Report.Number(theirs.Value)),
                    ("Its m", $"{best?.Bits}"),
                    ("Ratio", theirs is null ? "" : Report.Times(ours / theirs.Value)),
                    ("Checksums", checksums));
            }
        }

        if (ratios.Count > 0)
        {
            Report.Row(
                "Allen's relations against the authors' C++",
                ("At least level", $"{ratios.Count(ratio => ratio >= 1)} of {ratios.Count}"),
                ("Geometric mean", Report.Times(ratios.GeometricMean())),
                ("Least", Report.Times(ratios.Min())));
        }
    }

    /// <summary>When the two disagree, a scan of some windows says whether ours is right.</summary>
    private static string Judge(Intervals data, AllenRelation relation, Intervals windows, HintIndex index)
    {
        Intervals some = new(windows.Starts[..20], windows.Ends[..20]);
        long Scan(Core.EndpointBox box) => Enumerable.Range(0, data.Count)
            .Where(row => box.Contains(data.Starts[row], data.Ends[row]))
            .Aggregate(0, (xor, row) => xor ^ row);

        long scanned = some.Starts.Zip(some.Ends, (from, to) => Core.Allen.Box(relation, from, to)).Sum(Scan);
        return scanned == Pass(index, relation, some)
            ? "differ; ours equals a scan"
            : throw new InvalidOperationException($"Our answer to {relation} is wrong.");
    }

    private static long Pass(HintIndex index, AllenRelation relation, Intervals windows)
    {
        long checksum = 0;
        for (int i = 0; i < windows.Count; i++)
        {
            XorSink sink = default;
            index.Related(relation, windows.Starts[i], windows.Ends[i], ref sink);
            checksum += sink.Value;
        }

        return checksum;
    }
}
