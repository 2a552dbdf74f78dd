namespace TemporalSql.Benchmarks.Papers.Aitti;

/// <summary>Section 5.4 of the AITTI paper: four kinds of query, and then a mix of queries and updates.</summary>
internal static class AittiPaper
{
    private const int MixedQueries = 1000;

    // Few bands suit wide ranges of values and many suit narrow ones, so aHINT keeps the better of two.
    private static readonly (string Name, Func<Row[], long, IValuedIndex> Build)[] Contenders =
    [
        ("HINT and a filter", (rows, domain) => new FilteredHint(rows, domain)),
        ("aHINT", (rows, domain) => new BandedHint(rows, domain, bands: 16)),
        ("aHINT", (rows, domain) => new BandedHint(rows, domain, bands: 256)),
        ("RI-trees", (rows, _) => new RiTrees(rows)),
        (Heat.Ours, (rows, _) => new OurAitti(rows)),
    ];

    public static async Task RunAsync(Plan plan)
    {
        List<(string Kind, Dictionary<string, double> Time)> queries = [];
        List<Dictionary<string, double>> totals = [];
        foreach (Workload workload in Workload.All)
        {
            Row[] rows = workload.Generate(Math.Min(plan.Rows, workload.Shape.Rows));
            long domain = workload.Shape.DomainFor(rows.Length);
            (string Kind, Box[] Boxes)[] kinds = workload.Kinds(rows);
            (string Name, IValuedIndex Index)[] built =
                Array.ConvertAll(Contenders, contender => (contender.Name, contender.Build(rows, domain)));
            OurAitti ours = built.Select(one => one.Index).OfType<OurAitti>().Single();
            foreach ((string kind, Box[] boxes) in kinds)
            {
                Dictionary<string, double> time = await Heat.RunAsync(
                    boxes.Length, [.. built.Select(one => new Contender(one.Name, i => one.Index.Search(boxes[i])))]);
                queries.Add((kind, time));
                Report.Row("AITTI's paper: queries, µs",
                [
                    ("Data", workload.Shape.Name),
                    ("Rows", $"{rows.Length:N0}"),
                    ("Query", kind),
                    ("Rows found", Report.Number(boxes[..MixedQueries].Average(ours.Count))),
                    .. time.Cells(),
                ]);
            }

            Dictionary<string, double> total = Mixed(rows, domain, kinds[0].Boxes);
            totals.Add(total);
            Report.Row("AITTI's paper: total under updates, ms", [("Data", workload.Shape.Name), .. total.Cells()]);
        }

        foreach (string kind in queries.Select(query => query.Kind).Distinct())
        {
            Summarise(kind, [.. queries.Where(query => query.Kind == kind).Select(query => query.Time)]);
        }

        Summarise("all four queries", [.. queries.Select(query => query.Time)]);
        Summarise("total under updates", totals);
    }

    private static void Summarise(string work, List<Dictionary<string, double>> times) => Report.Row(
        "AITTI's paper: ours against each peer, as geometric means",
        [
            ("Work", work),
            .. times[0].Keys.Where(name => name != Heat.Ours).Select(peer =>
                (peer, Report.Times(times.Select(time => time[peer] / time[Heat.Ours]).GeometricMean()))),
            ("The best in each race", Report.Times(times.Select(Heat.Lead).GeometricMean())),
        ]);

    /// <summary>
    /// Builds on 85% of the rows. Then adds the rest and removes 5%, a share before each query. The contenders take
    /// each step in turn, so that a noisy moment falls on all of them.
    /// </summary>
    private static Dictionary<string, double> Mixed(Row[] rows, long domain, Box[] boxes)
    {
        const int StepsInATurn = 50;
        Row[] loaded = rows[..(int)(0.85 * rows.Length)], added = rows[loaded.Length..];
        Row[] removed = loaded[..(rows.Length / 20)];
        IValuedIndex[] indexes = Array.ConvertAll(Contenders, contender => contender.Build(loaded, domain));
        double[] seconds = new double[indexes.Length];
        GC.Collect();
        for (int first = 0; first < MixedQueries; first += StepsInATurn)
        {
            int[]? agreed = null;
            foreach ((int place, IValuedIndex index) in indexes.Index())
            {
                int[] answers = [];
                seconds[place] += Race.Seconds(() => answers = Draws.Many(StepsInATurn, i => Step(index, first + i)));
                if (!(agreed ??= answers).SequenceEqual(answers))
                {
                    throw new InvalidOperationException(
                        $"{Contenders[place].Name} and {Contenders[0].Name} differ under updates, after step {first}.");
                }
            }
        }

        return Contenders.Zip(seconds)
            .GroupBy(entry => entry.First.Name, entry => entry.Second)
            .ToDictionary(name => name.Key, name => 1000 * name.Min());

        int Step(IValuedIndex index, int step)
        {
            foreach (ref readonly Row row in Share(added, step))
            {
                index.Add(row);
            }

            foreach (ref readonly Row row in Share(removed, step))
            {
                index.Remove(row);
            }

            return index.Search(boxes[step]);
        }
    }

    private static ReadOnlySpan<Row> Share(Row[] rows, long step) =>
        rows.AsSpan((int)(step * rows.Length / MixedQueries)..(int)((step + 1) * rows.Length / MixedQueries));
}
