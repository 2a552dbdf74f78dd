namespace TemporalSql.Benchmarks.Papers;

/// <summary>
/// Section IV of the I2B+ paper: how each operation's time grows with the tree, and what alpha does. An alpha of 0 is
/// the same tree with no time split.
/// </summary>
internal static class I2BPlusPaper
{
    // The order is within the paper's best range, and the batch is the number of items that it deletes at a time.
    private const int Order = 16, Batch = 100, StartsInAUnit = 10, Queries = 6000;

    private static readonly double[] Alphas = [0, 0.2, 0.4];
    private static readonly int[] SmallerSizes = [1000, 32_000];
    private static readonly (string Name, int Mean, int Deviation)[] Scenarios = [("small", 7, 2), ("big", 1095, 200)];

    public static async Task RunAsync(Plan plan)
    {
        int[] sizes = [.. SmallerSizes.Where(size => size < plan.Rows / 2), Math.Max(Batch, plan.Rows / 2)];

        // So that no timed build pays for compiling the code.
        await MeasureAsync(Generate(sizes[0], Scenarios[0].Mean, Scenarios[0].Deviation), window: 0);
        foreach ((string scenario, int mean, int deviation) in Scenarios)
        {
            Times[]? smallest = null;
            foreach (int size in sizes)
            {
                Times[] times = await MeasureAsync(Generate(size, mean, deviation), window: mean);
                smallest ??= times;
                foreach ((double alpha, Times time, Times first) in Alphas.Zip(times, smallest))
                {
                    Report.Row(
                        "The I2B+ paper: µs an operation",
                        ("Scenario", scenario),
                        ("Items", $"{size:N0}"),
                        ("Alpha", $"{alpha}"),
                        ("Add", Report.Number(time.Add)),
                        ("Window", Report.Number(time.Window)),
                        ("Remove", Report.Number(time.Remove)),
                        ("Its growth", Report.Times(time.Remove / first.Remove)),
                        ("Growth of log n", Report.Times(Math.Log(size, sizes[0]))));
                }
            }
        }
    }

    /// <summary>The paper names a Poisson law, which cannot have its deviations, so the lengths are normal.</summary>
    private static Interval<int>[] Generate(int size, int mean, int deviation)
    {
        Random random = new(18);
        return Draws.Many(size, id =>
        {
            long start = random.Next(size / StartsInAUnit), length = (long)Math.Round(random.Normal(mean, deviation));
            return new Interval<int>(start, start + Math.Max(1, length), id);
        });
    }

    private static async Task<Times[]> MeasureAsync(Interval<int>[] items, int window)
    {
        IntervalCollection<int>[] trees = [.. Alphas.Select(alpha => new IntervalCollection<int>(Order, alpha))];
        double[] building = [.. trees.Select(tree => Race.Seconds(() => Array.ForEach(items, tree.Add)))];
        Task<Dictionary<string, double>> RaceAsync(Func<IntervalCollection<int>, int, long> work) => Heat.RunAsync(
            Queries, [.. trees.Zip(Alphas, (tree, alpha) => new Contender($"{alpha}", i => work(tree, i)))]);

        // The windows come second, so their answers also check what the removals left.
        Dictionary<string, double> removing = await RaceAsync((tree, i) =>
        {
            int first = i % (items.Length / Batch) * Batch;
            Interval<int>[] batch = items[first..(first + Batch)];
            Array.ForEach(batch, item => tree.Remove(item));
            int gone = items.Length - tree.Count;
            Race.Untimed(() => Array.ForEach(batch, tree.Add));
            return gone == Batch ? gone : throw new InvalidOperationException($"{gone} of {Batch} items were removed.");
        });
        Dictionary<string, double> searching = await RaceAsync((tree, i) =>
        {
            long from = items[i % items.Length].Start;
            return tree.Overlapping(from, from + window).Sum(item => (long)item.Value);
        });
        return [.. Alphas.Zip(building, (alpha, seconds) =>
            new Times(seconds * 1e6 / items.Length, searching[$"{alpha}"], removing[$"{alpha}"] / Batch))];
    }

    private sealed record Times(double Add, double Window, double Remove);
}
