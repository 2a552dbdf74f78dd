namespace TemporalSql.Benchmarks.Memory;

/// <summary>The joins in memory: each way of finding the pairs, beside the way that is chosen.</summary>
internal static class PairSection
{
    // Long rows overlap one in eight of the others, so their pairs grow with the square of the rows.
    private const int ShortShare = 4, LongShare = 50;
    private const int Rounds = 3;
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(10);

    // Type n has this share of the rows, and type 0 the rest.
    private static readonly double[] TypeShares = [0, 0.001, 0.01, 0.1];

    public static async Task RunAsync(Plan plan)
    {
        foreach (string set in plan.Sets)
        {
            int rows = plan.Rows / (set == "long" ? LongShare : ShortShare);
            await RaceHintAsync(set, rows);
            await RaceTypedAsync(set, rows);
        }
    }

    private static async Task RaceHintAsync(string set, int rows)
    {
        Intervals inner = Shuffled(set, rows, seed: 1);
        HintIndex index = new(inner.Starts, inner.Ends);
        foreach (double share in new[] { 0.01, 0.1, 0.25, 0.5, 1, 2 })
        {
            (long[] starts, long[] ends) = Shuffled(set, (int)(share * rows), seed: 2);
            await RaceAsync(
                "HINT's join, ms",
                [("Data", set), ("Indexed rows", $"{rows:N0}"), ("Other rows", $"{starts.Length:N0}")],
                ("Probes", create => index.JoinByProbes(starts, ends, create)),
                ("Sweep", create => index.JoinBySweep(starts, ends, create)),
                ("Chosen", create => index.Join(starts, ends, create)));
        }
    }

    private static async Task RaceTypedAsync(string set, int rows)
    {
        (TypedIntervalTree<int> left, TypedIntervalTree<int> right) = (Tree(set, rows, 1), Tree(set, rows, 2));
        static string Share(int type) => $"{100 * (type == 0 ? 1 - TypeShares.Sum() : TypeShares[type]):0.#}%";
        foreach ((int type, int other) in new[] { (1, 1), (1, 0), (2, 2), (2, 0), (3, 3), (3, 0), (0, 0) })
        {
            await RaceAsync(
                "The typed join, ms",
                [("Data", set), ("Rows a side", $"{rows:N0}"), ("Types' shares", $"{Share(type)}, {Share(other)}")],
                ("Slots", create => left.PlanJoin(type, right, other).BySlots(create)),
                ("Sweep", create => left.PlanJoin(type, right, other).BySweep(create)),
                ("Chosen", create => left.Join(type, right, other, create)));
        }
    }

    private static async Task RaceAsync(
        string title,
        (string, string)[] labels,
        params (string Name, Func<Func<Digest>, IReadOnlyList<Digest>> Join)[] ways)
    {
        Contender[] contenders =
            [.. ways.Select(way => new Contender(way.Name, _ => way.Join(() => default).Sum(sink => sink.Pairs)))];
        Dictionary<string, double> times = await Race.RunAsync(1, Rounds, Turn, contenders);
        Report.Row(title, [.. labels, .. ways.Select(way => (way.Name, Report.Milliseconds(times[way.Name])))]);
    }

    private static Intervals Shuffled(string set, int rows, int seed)
    {
        Intervals data = Intervals.Data(set, rows, seed);
        new Random(seed).Shuffle(data.Starts);
        new Random(seed).Shuffle(data.Ends);
        return data;
    }

    private static TypedIntervalTree<int> Tree(string set, int rows, int seed)
    {
        Intervals data = Intervals.Data(set, rows, seed);
        int[] types = [.. TypeShares.SelectMany((share, type) => Enumerable.Repeat(type, (int)(share * rows)))];
        Array.Resize(ref types, rows);
        Random random = new(seed);
        random.Shuffle(types);
        return new(data.Starts, data.Ends, types, [.. types.Select(_ => random.NextDouble())]);
    }

    /// <summary>Counts the pairs, and reads every id as a caller would.</summary>
    private struct Digest : IPairSink
    {
        public long Pairs;
        private XorSink _ids;

        public void Accept(int left, ReadOnlySpan<int> rights)
        {
            Pairs += rights.Length;
            _ids.Accept(rights);
        }

        public void Accept(ReadOnlySpan<int> lefts, int right) => Accept(right, lefts);
    }
}
