namespace TemporalSql.Benchmarks.Memory;

/// <summary>What the I2B+ tree's time splits buy and cost.</summary>
internal static class TimeSplitSection
{
    // The trees are built one item at a time, so they get a tenth of the rows.
    private const int Share = 10;
    private const int Queries = 100_000, Rounds = 5;
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(30);
    private static readonly double[] Alphas = [0, 0.05, 0.2, 0.5];

    public static async Task RunAsync(Plan plan)
    {
        foreach (string set in plan.Sets.Append("mixed"))
        {
            await RaceAlphasAsync(set, Items(set, plan.Rows / Share));
        }
    }

    /// <summary>In random order. The mixed set has one long row in fifty.</summary>
    public static Interval<int>[] Items(string set, int count)
    {
        Intervals[] parts = set == "mixed"
            ? [Intervals.Data("short", count - count / 50), Intervals.Data("long", count / 50)]
            : [Intervals.Data(set, count)];
        Interval<int>[] items = [.. parts.SelectMany(part => part.Starts.Zip(part.Ends))
            .Select((row, id) => new Interval<int>(row.First, row.Second, id))];
        new Random(1).Shuffle(items);
        return items;
    }

    private static async Task RaceAlphasAsync(string set, Interval<int>[] items)
    {
        long[] instants = Intervals.Windows(0, Queries).Starts;
        IntervalCollection<int>[] trees = [.. Alphas.Select(alpha => new IntervalCollection<int>(alpha: alpha))];
        double[] adding = [.. trees.Select(tree => Race.Seconds(() => Array.ForEach(items, tree.Add)))];
        Dictionary<string, double> times = await Race.RunAsync(Queries, Rounds, Turn,
            [.. trees.Select(tree => new Contender($"{tree.Alpha}", query => tree.At(instants[query]).Count))]);
        foreach ((IntervalCollection<int> tree, double seconds) in trees.Zip(adding))
        {
            Report.Row(
                "Time splits, µs an operation",
                ("Data", set),
                ("Alpha", $"{tree.Alpha}"),
                ("Add", Report.Number(seconds * 1e6 / items.Length)),
                ("Instant", Report.Number(times[$"{tree.Alpha}"])));
        }
    }
}
