using TemporalSql.Provider.Planning;

namespace TemporalSql.Cli.Advice;

/// <summary>How much quicker an index should make a query for one instant, and whether that is worth having.</summary>
/// <param name="Factor">The prediction, to one digit; null for a table too small to try.</param>
/// <param name="WorthIndexing">The verdict.</param>
/// <param name="Reason">What the verdict rests on.</param>
internal sealed record Gain(double? Factor, bool WorthIndexing, string Reason)
{
    // A scan of fewer rows takes about half a millisecond, which is what a query through an index takes to plan.
    private const int SmallTable = 10_000;

    // A smaller gain does not make up for inserts that take twice as long, as the benchmarks' do.
    private const double LeastFactor = 2;

    // The benchmarks' B-tree passes a page of entries in the time in which a scan passes so many rows.
    private const int RowsPerPage = 33;

    public static async Task<Gain> PredictAsync(Subject subject, Profile profile, List<OwnIndex> indexes, bool closed)
    {
        PeriodColumns period = subject.Period;
        Trials trials = new(subject, profile);
        if (profile.Rows < SmallTable || await trials.MedianAsync(Plain(period, closed), FactorOf) is not { } plain)
        {
            return new(null, false, profile.Rows < SmallTable
                ? $"so small a table is quick to scan. Ask again when it has {SmallTable:N0} rows"
                : "its rows have no starts to tell them apart by");
        }

        double factor = FactorOf(plain), rounded = double.Parse($"{factor:G1}");
        if (factor < LeastFactor)
        {
            return new(rounded, false, plain.Index is not null
                ? $"its own index {plain.Index} already finds the rows of an instant about as quickly"
                : $"an instant holds {100 * plain.Found / profile.Rows:0.#}% of its rows, which a scan finds about as "
                    + "quickly");
        }

        foreach (string range in indexes.Select(index => index.RangeOf(period)).OfType<string>().Distinct())
        {
            if (await trials.MedianAsync($"{range} @> $1::{period.Type.Name}", FactorOf) is { Index: { } own } trial
                && FactorOf(trial) < LeastFactor)
            {
                return new(rounded, false, $"its own index {own} already serves queries that say {range} @> or &&. "
                    + $"Only those that compare the two columns would gain, about {rounded:N0}x");
            }
        }

        string work = plain.Index is null ? "scans the table" : $"reads {plain.Pages:N0} pages through {plain.Index}";
        return new(rounded, true, $"today an instant {work} to find about {Words.Count((long)plain.Found, "row")}");
    }

    /// <summary>By the provider's own costs. Both ways fetch the answer; only today's passes other rows.</summary>
    private static double FactorOf(Trial today)
    {
        double passed = Math.Max(today.Discarded, RowsPerPage * (today.Pages - today.Found));
        double with = CostModel.EstimateProbeTime(new(today.Found, PartitionShare: 1));
        double passing = CostModel.EstimateScanTime(new(0, PartitionShare: 1) { Table = passed });
        return (passing + with - CostModel.MinRewrittenTime) / with;
    }

    /// <summary>The predicate as its users would write it, so that the table's own indexes can serve it.</summary>
    private static string Plain(PeriodColumns period, bool closed)
    {
        string instant = $"$1::{period.Type.Name}";
        string lasts = $"{period.EndSql} {(closed ? ">=" : ">")} {instant}";

        // Queries allow for a missing end, but hardly ever for a missing start.
        return period.IsRange
            ? $"{period.Start.Spelling}::{period.Type.Range} @> {instant}"
            : $"{period.StartSql} <= {instant} and ({lasts}{(period.End.MayBeNull ? $" or {period.HasNoEnd}" : "")})";
    }
}
