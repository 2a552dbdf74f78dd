using System.Text.Json;

namespace TemporalSql.Benchmarks.Memory;

/// <summary>One build of HINT, and one pass over the queries on one thread.</summary>
internal sealed record MemoryRun(double QueriesPerSecond, double BuildSeconds, long Bytes, long Checksum)
{
    public string Json => JsonSerializer.Serialize(
        new { queriesPerSecond = QueriesPerSecond, buildSeconds = BuildSeconds, bytes = Bytes, checksum = Checksum });

    public static MemoryRun Measure(Intervals data, Intervals queries, int? bits = null)
    {
        // The JIT warms on an index of its own, so that the timed pass finds nothing of its queries in the caches.
        // It is large enough to have packed runs.
        Intervals toy = Intervals.Data("long", 100_000);
        Pass(new HintIndex(toy.Starts, toy.Ends), Intervals.Windows(0.001, 1000));

        HintIndex index = null!;
        double build = Race.Seconds(() => index = new HintIndex(data.Starts, data.Ends, bits));
        long checksum = 0;
        double seconds = Race.Seconds(() => checksum = Pass(index, queries));
        return new(queries.Count == 0 ? 0 : queries.Count / seconds, build, index.Bytes, checksum);
    }

    private static long Pass(HintIndex index, Intervals queries)
    {
        long checksum = 0;
        for (int i = 0; i < queries.Count; i++)
        {
            XorSink sink = default;
            index.Overlapping(queries.Starts[i], queries.Ends[i], ref sink);
            checksum += sink.Value;
        }

        return checksum;
    }
}
