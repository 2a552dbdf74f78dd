namespace TemporalSql.Soak;

/// <summary>The change log at one moment, and the transactions that the writers had begun by then.</summary>
public sealed record LogSample(TimeSpan At, long Steps, long Entries, long Bytes);

/// <summary>What the soak means by level memory and a bounded log.</summary>
public static class Limits
{
    public static readonly TimeSpan Retention = TimeSpan.FromSeconds(5);

    // The margins allow for the timing of merges and pruning. A leak grows with the run, and so outgrows any of them.
    private const double HeapMargin = 1.1, LeastShareFromMemory = 0.9;
    private const long StatementsPerTransaction = 4, SpareEntries = 10_000;
    private const long SpareLogBytes = 8 << 20, BytesPerEntry = 1000;

    /// <summary>
    /// A cache grows between merges and then falls back, so the last quarter's floor is held against the second's peak.
    /// </summary>
    public static void RequireLevelMemory(IReadOnlyList<Sample> samples)
    {
        int quarter = samples.Count / 4;
        long early = samples.Skip(quarter).Take(quarter).Max(sample => sample.HeapBytes);
        long late = samples.TakeLast(quarter).Min(sample => sample.HeapBytes);
        BrokenPromiseException.Unless(
            late <= HeapMargin * early, $"The heap grew from at most {early} bytes to at least {late}.");
    }

    /// <summary>Answers that the database gave would say nothing of the cache.</summary>
    public static void RequireAnswersFromMemory(Sample last) => BrokenPromiseException.Unless(
        last.FromMemory >= LeastShareFromMemory * last.Cacheable,
        $"Only {last.FromMemory} of {last.Cacheable} answers came from memory.");

    /// <summary>Statements that ran as written would say nothing of the rewriting.</summary>
    /// <param name="reader">A caching process that rewrites whatever it can.</param>
    /// <param name="writers">The writing process.</param>
    public static void RequireRewriting(Sample reader, Sample writers) => BrokenPromiseException.Unless(
        reader.ByIndex >= (reader.Operations - reader.Cacheable) / 2
            && writers.ByIndex >= writers.Operations / Writer.TransactionsPerWindowed / 10,
        $"Only {reader.ByIndex} queries and {writers.ByIndex} batches of writes were rewritten.");

    /// <summary>A fault may make an operation fail, but only as it would without TemporalSql.</summary>
    public static void RequireFailuresExplained(Sample last) => BrokenPromiseException.Unless(
        last.Failures.Keys.All(Tally.IsExplained), $"No fault explains some of these failures: {last}");

    /// <summary>
    /// Entries live for two retention periods, and then until a writer happens to prune. So the log may hold what three
    /// periods wrote, at four statements a transaction, and a margin; and its files must be reused.
    /// </summary>
    public static void RequireBoundedLog(IReadOnlyList<LogSample> samples)
    {
        foreach (LogSample now in samples)
        {
            long recent = now.Steps - (samples.LastOrDefault(then => then.At <= now.At - 3 * Retention)?.Steps ?? 0);
            BrokenPromiseException.Unless(
                now.Entries <= StatementsPerTransaction * recent + SpareEntries,
                $"After {now.At} the log held {now.Entries} entries, with {recent} recent transactions.");
        }

        long entries = samples.Max(sample => sample.Entries);
        BrokenPromiseException.Unless(
            samples[^1].Bytes <= SpareLogBytes + BytesPerEntry * entries,
            $"The log takes {samples[^1].Bytes} bytes, though it never held over {entries} entries.");
    }
}
