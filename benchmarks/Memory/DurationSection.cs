using TemporalSql.Benchmarks.Papers;

namespace TemporalSql.Benchmarks.Memory;

/// <summary>
/// A window's rows within limits of length. The filter tests each row of HINT's plain answer. The sweep runs over the
/// rows in order of start, from as far back as the greatest length allows.
/// </summary>
internal static class DurationSection
{
    public static async Task RunAsync(Plan plan)
    {
        Intervals windows = Intervals.Windows(0.001, 20_000);
        foreach (string set in plan.Sets)
        {
            Intervals data = Intervals.Data(set, plan.Rows);
            HintIndex hint = new(data.Starts, data.Ends);
            long[] lengths = Draws.Many(data.Count, row => data.Ends[row] - data.Starts[row]);
            long[] sorted = [.. lengths.Order()];
            Sweep sweep = new(data);
            (string Name, long Min, long Max)[] limits =
            [
                ("the shortest tenth", 0, sorted[data.Count / 10]),
                ("the middle half", sorted[data.Count / 4], sorted[data.Count / 4 * 3]),
                ("the longest hundredth", sorted[data.Count / 100 * 99], sorted[^1]),
            ];
            foreach ((string name, long min, long max) in limits)
            {
                Dictionary<string, double> time = await Heat.RunAsync(windows.Count,
                    new Contender("HINT and a filter", i =>
                    {
                        Filter sink = new(lengths, min, max);
                        hint.Overlapping(windows.Starts[i], windows.Ends[i], ref sink);
                        return sink.Xor;
                    }),
                    new Contender("Sweep", i => sweep.Search(windows.Starts[i], windows.Ends[i], min, max)),
                    new Contender(Heat.Ours, i =>
                    {
                        XorSink sink = default;
                        hint.Overlapping(windows.Starts[i], windows.Ends[i], new() { Min = min, Max = max }, ref sink);
                        return sink.Value;
                    }));
                Report.Row("Lengths within a 0.1% window, µs", [("Data", set), ("Lengths", name), .. time.Cells()]);
            }
        }
    }

    private static int MaskIfWithin(long length, long min, long max) =>
        -((ulong)(length - min) <= (ulong)(max - min) ? 1 : 0);

    private struct Filter(long[] lengths, long min, long max) : IRowSink
    {
        public int Xor;

        public bool Accept(ReadOnlySpan<int> rows)
        {
            int xor = Xor;
            foreach (int row in rows)
            {
                xor ^= row & MaskIfWithin(lengths[row], min, max);
            }

            Xor = xor;
            return true;
        }
    }

    private sealed class Sweep
    {
        private readonly long[] _starts, _ends;
        private readonly int[] _ids;

        public Sweep(Intervals data)
        {
            (_starts, _ids) = ([.. data.Starts], [.. Enumerable.Range(0, data.Count)]);
            Array.Sort(_starts, _ids);
            _ends = Array.ConvertAll(_ids, row => data.Ends[row]);
        }

        public int Search(long from, long to, long min, long max)
        {
            (int xor, int past) = (0, Bisect.Below<long>(_starts, to + 1));
            for (int i = Bisect.Below<long>(_starts, from - max); i < past; i++)
            {
                xor ^= _ids[i] & MaskIfWithin(_ends[i] - _starts[i], min, max) & -(_ends[i] >= from ? 1 : 0);
            }

            return xor;
        }
    }
}
