namespace TemporalSql.Benchmarks.Memory;

/// <summary>
/// The I2B+ tree on its paper's scenarios: ten starts a time unit, and lengths of 7 ± 2 or 1,095 ± 200.
/// </summary>
internal static class CollectionSection
{
    private const int Items = 1_000_000;
    private static readonly int[] Orders = [8, 16, 32, 64];
    private static readonly double[] Alphas = [0, 0.2, 0.5];

    public static void Run()
    {
        foreach ((string name, int mean, int deviation) in new[] { ("small", 7, 2), ("big", 1095, 200) })
        {
            Interval<int>[] Data(int count)
            {
                Random random = new(8);
                return [.. Enumerable.Range(0, count).Select(id =>
                {
                    long start = random.Next(count / 10);
                    double normal =
                        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
                    return new Interval<int>(start, start + Math.Max(1, (long)(mean + deviation * normal)), id);
                })];
            }

            Interval<int>[] tuning = Data(Items / 4);
            (int order, double alpha) = Orders.SelectMany(order => Alphas.Select(alpha => (order, alpha)))
                .MinBy(setting => Measure(tuning, setting.order, setting.alpha) is var (add, query, remove)
                    ? add * query * remove
                    : 0);

            // A balanced binary tree shows what the same growth costs in cache misses alone.
            foreach (int count in new[] { Items / 100, Items / 10, Items })
            {
                Interval<int>[] data = Data(count);
                (double add, double query, double remove) = Enumerable.Range(0, count < Items ? 3 : 1)
                    .Select(_ => Measure(data, order, alpha))
                    .MinBy(run => run.Add);
                SortedSet<(long, int)> sorted = [];
                double baseline =
                    Race.Seconds(() => Array.ForEach(data, item => sorted.Add((item.Start, item.Value)))) * 1e6 / count;
                Report.Row(
                    "I2B+ tree, µs an operation",
                    ("Scenario", name),
                    ("Best order, alpha", $"{order}, {alpha}"),
                    ("Items", $"{count:N0}"),
                    ("Add", Report.Number(add)),
                    ("Remove", Report.Number(remove)),
                    ("Instant", Report.Number(query)),
                    ("SortedSet.Add", Report.Number(baseline)));
            }
        }
    }

    private static (double Add, double Query, double Remove) Measure(Interval<int>[] data, int order, double alpha)
    {
        IntervalCollection<int> items = new(order, alpha);
        GC.Collect();
        double add = Race.Seconds(() => Array.ForEach(data, items.Add));
        double query = Race.Seconds(() => Array.ForEach(data[..300], item => items.At(item.Start)));
        double remove = Race.Seconds(() => Array.ForEach(data, item => items.Remove(item)));
        return items.Count == 0
            ? (add * 1e6 / data.Length, query * 1e6 / 300, remove * 1e6 / data.Length)
            : throw new InvalidOperationException("Items were left behind.");
    }
}
