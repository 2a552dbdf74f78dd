namespace TemporalSql.Benchmarks.Memory;

/// <summary>Counts, AITTI and the typed-interval tree, each beside doing the same with HINT's plain overlap.</summary>
internal static class StructureSection
{
    public static async Task RunAsync(Plan plan)
    {
        Intervals data = Intervals.Data("long", plan.Rows);
        HintIndex hint = new(data.Starts, data.Ends);
        await CountsAsync(hint);
        await ValuesAsync(data, hint);
        await TopAsync(plan.Rows == Plan.DefaultRows ? 10_000_000 : plan.Rows);
    }

    private static async Task CountsAsync(HintIndex hint)
    {
        Intervals windows = Intervals.Windows(0.001, 500_000);
        Dictionary<string, double> time = await Race.RunAsync(windows.Count,
            new Contender("count", i => hint.CountOverlapping(windows.Starts[i], windows.Ends[i])),
            new Contender("list", i =>
            {
                Tally sink = default;
                hint.Overlapping(windows.Starts[i], windows.Ends[i], ref sink);
                return sink.Rows;
            }));
        Row("Count, long, 0.1% window", "visiting the ids", time["list"], time["count"], null);
    }

    private static async Task ValuesAsync(Intervals data, HintIndex hint)
    {
        int[] values = Zipf.Values(data.Count), sorted = [.. values.Order()];
        AittiIndex<int> aitti = new(data.Starts, data.Ends, values);

        // Each range is as wide as makes the answer 0.1% of the table. It starts past the values that alone would
        // exceed that.
        Intervals windows = Intervals.Windows(0.001, 20_000);
        Random random = new(5);
        (int Min, int Max)[] ranges = [.. windows.Starts.Zip(windows.Ends, (from, to) =>
        {
            double wanted = 0.001 * data.Count * data.Count / Math.Max(1, hint.CountOverlapping(from, to));
            int width = (int)Math.Min(sorted.Length / 4, wanted);
            int first = random.Next(sorted.Length / 2, sorted.Length - width);
            return (sorted[first], sorted[first + width - 1]);
        })];

        Dictionary<string, double> time = await Race.RunAsync(windows.Count,
            new Contender("aitti", i =>
            {
                XorSink sink = default;
                aitti.Overlapping(windows.Starts[i], windows.Ends[i], ranges[i].Min, ranges[i].Max, ref sink);
                return sink.Value;
            }),
            new Contender("hint", i =>
            {
                PostFilter sink = new(values, ranges[i].Min, ranges[i].Max);
                hint.Overlapping(windows.Starts[i], windows.Ends[i], ref sink);
                return sink.Xor;
            }));
        int Selected(int i) => aitti.CountOverlapping(windows.Starts[i], windows.Ends[i], ranges[i].Min, ranges[i].Max);
        double share = Enumerable.Range(0, 500).Average(Selected) / data.Count;
        Row(
            $"AITTI, long, Zipf value, {share * 100:0.00}% selected",
            "HINT and a filter",
            time["hint"],
            time["aitti"],
            (double)aitti.Bytes / data.Count);
    }

    /// <summary>
    /// The typed-interval paper's data: starts in [1, 100000], lengths in [1, 1000], weights in [1, 500].
    /// </summary>
    private static async Task TopAsync(int rows)
    {
        Random random = new(6);
        T[] Column<T>(Func<int, T> value) => [.. Enumerable.Range(0, rows).Select(value)];
        long[] starts = Column(_ => random.NextInt64(1, 100_001)), ends = Column(i => starts[i] + random.Next(1, 1001));
        double[] weights = Column(_ => (double)random.Next(1, 501));
        HintIndex hint = new(starts, ends);
        long[] points = [.. Enumerable.Range(0, 50_000).Select(_ => random.NextInt64(1, 99_000))];

        foreach (int typeCount in new[] { 100, 8 })
        {
            byte[] types = Column(_ => (byte)random.Next(typeCount));
            TypedIntervalTree<byte> tree = new(starts, ends, types, weights);
            foreach (int length in new[] { 0, 1000 })
            {
                static long Digest(IEnumerable<int> ranked) => ranked.Aggregate(0L, (digest, id) => digest * 31 + id);
                Dictionary<string, double> time = await Race.RunAsync(points.Length,
                    new Contender(
                        "tree", i => Digest(tree.Top(points[i], points[i] + length, (byte)(i % typeCount), 10))),
                    new Contender("heap", i =>
                    {
                        HeapSink sink = new(types, weights, (byte)(i % typeCount));
                        hint.Overlapping(points[i], points[i] + length, ref sink);
                        return Digest(sink.Heap.UnorderedItems.OrderByDescending(item => item.Priority)
                            .Select(item => item.Element));
                    }));
                string window = length == 0 ? "instant" : "window of 1,000";
                string query = $"Top-10, {rows / 1e6:0.#}M rows, {typeCount} types, {window}";
                Row(query, "HINT and a heap", time["heap"], time["tree"], (double)tree.Bytes / rows);
            }
        }
    }

    private static void Row(string query, string baseline, double theirs, double ours, double? bytes) => Report.Row(
        "Structures in memory, µs",
        ("Query", query),
        ("Baseline", baseline),
        ("Its time", Report.Number(theirs)),
        ("Ours", Report.Number(ours)),
        ("Ratio", Report.Times(theirs / ours)),
        ("Bytes a row", bytes is null ? "" : Report.Number(bytes.Value)));

    private struct Tally : IRowSink
    {
        public int Rows;
        private XorSink _reads;

        public bool Accept(ReadOnlySpan<int> rows)
        {
            Rows += rows.Length;
            return _reads.Accept(rows);
        }
    }

    private struct PostFilter(int[] values, int min, int max) : IRowSink
    {
        public int Xor;

        public bool Accept(ReadOnlySpan<int> rows)
        {
            int xor = Xor;
            foreach (int row in rows)
            {
                xor ^= row & -((uint)(values[row] - min) <= (uint)(max - min) ? 1 : 0);
            }

            Xor = xor;
            return true;
        }
    }

    private readonly struct HeapSink(byte[] types, double[] weights, byte type) : IRowSink
    {
        public PriorityQueue<int, (double Weight, int Tie)> Heap { get; } = new(11);

        public bool Accept(ReadOnlySpan<int> rows)
        {
            foreach (int row in rows)
            {
                if (types[row] == type && Heap.Count < 10)
                {
                    Heap.Enqueue(row, (weights[row], -row));
                }
                else if (types[row] == type
                    && Heap.TryPeek(out _, out (double Weight, int) least)
                    && weights[row] >= least.Weight)
                {
                    Heap.EnqueueDequeue(row, (weights[row], -row));
                }
            }

            return true;
        }
    }
}
