using DuckDB.NET.Data;

namespace TemporalSql.Benchmarks.DuckDb;

/// <summary>An overlap join of short rows, with both sides already loaded and every core at work.</summary>
internal static class JoinComparison
{
    private const string Plain = "DuckDB", Bucketed = "DuckDB, by buckets", Sweep = "Ours", Indexed = "Ours, indexed";
    private const string Digest = "select coalesce(sum(xor(l.id, r.id)), 0)::bigint";
    private const string Overlap = "l.s <= r.e and r.s <= l.e";

    public static async Task RunAsync(int lefts, int rights)
    {
        Intervals left = Intervals.Data("short", lefts, seed: 3), right = Intervals.Data("short", rights);
        await using DuckDBConnection duck = new("Data Source=:memory:");
        await duck.OpenAsync();
        Run(duck, $"set threads = {Environment.ProcessorCount}");
        Load(duck, "l", left);
        Load(duck, "r", right);
        HintIndex hint = new(right.Starts, right.Ends);

        static long Total(IEnumerable<PairDigest> sinks) => sinks.Sum(sink => sink.Sum);
        Dictionary<string, double> time = await Race.RunAsync(1, rounds: 3, TimeSpan.FromMilliseconds(10),
            new Contender(Plain, _ => (long)Run(duck, $"{Digest} from l join r on {Overlap}")!),
            new Contender(Bucketed, _ => (long)Run(duck, ByBuckets(2 * Intervals.NineMinutes))!),
            new Contender(Sweep, _ => Total(
                IntervalJoin.Overlapping(left.Starts, left.Ends, right.Starts, right.Ends, () => new PairDigest()))),
            new Contender(Indexed, _ => Total(hint.Join(left.Starts, left.Ends, () => new PairDigest()))));
        long pairs = left.Starts.Zip(left.Ends, hint.CountOverlapping).Sum(count => (long)count);
        double best = Math.Min(time[Plain], time[Bucketed]);
        Report.Row($"Overlap joins on {Environment.ProcessorCount} threads, ms",
        [
            ("Rows", $"{lefts:N0} by {rights:N0}"),
            ("Pairs", $"{pairs:N0}"),
            .. time.Select(entry => (entry.Key, Report.Milliseconds(entry.Value))),
            ("Against DuckDB", Report.Times(time[Plain] / time[Sweep])),
            ("Against its better", Report.Times(best / time[Sweep])),
            ("Indexed, against its better", Report.Times(best / time[Indexed])),
        ]);
    }

    /// <summary>
    /// The join as an expert would rewrite it, into a hash join. A row is copied to each bucket of time that it meets,
    /// and a pair counts only in the bucket of its later start.
    /// </summary>
    private static string ByBuckets(long width)
    {
        string Copies(string table) =>
            $"(select id, s, e, s // {width} as first, unnest(range(s // {width}, e // {width} + 1)) as b "
                + $"from {table}) {table}";
        return $"{Digest} from {Copies("l")} join {Copies("r")} on l.b = r.b "
            + $"where {Overlap} and (l.b = l.first or r.b = r.first)";
    }

    private static void Load(DuckDBConnection duck, string table, Intervals data)
    {
        Run(duck, $"create table {table} (id integer not null, s bigint not null, e bigint not null)");
        using DuckDBAppender appender = duck.CreateAppender(table);
        for (int id = 0; id < data.Count; id++)
        {
            appender.CreateRow().AppendValue(id).AppendValue(data.Starts[id]).AppendValue(data.Ends[id]).EndRow();
        }
    }

    private static object? Run(DuckDBConnection duck, string statement)
    {
        using DuckDBCommand command = duck.CreateCommand();
        command.CommandText = statement;
        return command.ExecuteScalar();
    }
}
