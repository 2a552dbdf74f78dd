using TemporalSql.Benchmarks.Papers;
using TemporalSql.Benchmarks.Papers.Typed;

namespace TemporalSql.Benchmarks.Memory;

/// <summary>Continuous top-k beside what one would write without it: filter the rows, then sweep them.</summary>
internal static class ContinuousSection
{
    public static async Task RunAsync(Plan plan)
    {
        foreach (int types in new[] { 100, 8 })
        {
            TypedData data = new(plan.Rows, types);
            TypedRace race = new(data, ("Scan and sweep", new Scan(data)), ("HINT and sweep", new Filtered(data)));
            foreach (int length in new[] { TypedData.Window / 10, TypedData.Window, 10 * TypedData.Window })
            {
                Dictionary<string, double> time = await race.ContinuousAsync(length);
                Report.Row(
                    "Continuous top 10, µs", [("Types", $"{types}"), ("Window", $"{length:N0}"), .. time.Cells()]);
            }
        }
    }

    private sealed class Scan(TypedData data) : ITypedPeer
    {
        public void Find<TCollector>(int from, int to, short type, TCollector collector)
            where TCollector : struct, ICollector
        {
            foreach (ref readonly TypedItem item in data.Items.AsSpan())
            {
                if (item.Type == type & item.Start <= to & item.End >= from)
                {
                    collector.Offer(item);
                }
            }
        }
    }

    private sealed class Filtered(TypedData data) : ITypedPeer
    {
        private readonly HintIndex _hint = new(data.Bounds.Starts, data.Bounds.Ends);
        private readonly short[] _types = Array.ConvertAll(data.Items, item => item.Type);

        public void Find<TCollector>(int from, int to, short type, TCollector collector)
            where TCollector : struct, ICollector
        {
            OfType<TCollector> sink = new(data.Items, _types, type, collector);
            _hint.Overlapping(from, to, ref sink);
        }
    }

    private readonly struct OfType<TCollector>(TypedItem[] items, short[] types, short type, TCollector collector)
        : IRowSink
        where TCollector : struct, ICollector
    {
        public bool Accept(ReadOnlySpan<int> rows)
        {
            foreach (int row in rows)
            {
                if (types[row] == type)
                {
                    collector.Offer(items[row]);
                }
            }

            return true;
        }
    }
}
