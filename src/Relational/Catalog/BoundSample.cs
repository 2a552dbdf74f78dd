using TemporalSql.Core;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Catalog;

/// <summary>The starts and the ends of the same few thousand rows, each in ascending order.</summary>
internal sealed class BoundSample(long[] starts, long[] ends, double tableRows)
{
    /// <summary>About how many rows a sample keeps: enough to tell a narrow window from a wide one.</summary>
    public const int Size = 4096;

    // A table under this size is sampled whole in a moment, and is the one most likely to have grown.
    private const int MinReusableRowCount = 10_000;

    // A sample only sorts windows into rough classes, so it may age and its table may grow by half.
    private const double MaxGrowthFactor = 1.5;
    private static readonly TimeSpan MaxAge = TimeSpan.FromMinutes(10);

    public static BoundSample None { get; } = new([], [], 0);

    public double TableRows => tableRows;

    /// <summary>The <see cref="TimeProvider"/> timestamp at which it was read, for <see cref="IsReusable"/>.</summary>
    public long ReadTimestamp { get; init; }

    /// <summary>For addresses, what gives them their ordinals here: their places among the sampled ones.</summary>
    public AddressScale? Addresses { get; init; }

    /// <summary>Stands in for a window whose bounds only the server can work out.</summary>
    public long Middle => starts.Length == 0 ? 0 : starts[starts.Length / 2];

    /// <summary>
    /// The rows that start in one ordinal, judged by the middle half, which sentinels do not stretch.
    /// </summary>
    public double Density => starts.Length == 0
        ? 0
        : tableRows / 2 / Math.Max(1, (double)starts[3 * starts.Length / 4] - starts[starts.Length / 4]);

    /// <summary>The mean number of rows that hold at an instant, judged by the middle half too.</summary>
    public double MeanOverlap => Density * Enumerable.Range(starts.Length / 4, starts.Length / 2)
        .Select(i => (double)ends[i] - starts[i])
        .DefaultIfEmpty()
        .Average();

    /// <summary>Whether it still represents a table that now has <paramref name="rowCount"/> rows.</summary>
    public bool IsReusable(double rowCount, TimeProvider timeProvider) =>
        starts.Length > 0 && tableRows >= MinReusableRowCount
        && rowCount <= MaxGrowthFactor * tableRows && timeProvider.GetElapsedTime(ReadTimestamp) < MaxAge;

    public Cardinality Estimate(long from, long to)
    {
        double scale = starts.Length == 0 ? 0 : tableRows / starts.Length;
        int started = CountWhile(starts, start => start <= to), ended = CountWhile(ends, end => end < from);
        return new(scale * Math.Max(0, started - ended), 1)
        {
            Started = scale * started,
            NotEnded = scale * (ends.Length - ended),
            Table = tableRows,
        };
    }

    private static int CountWhile(long[] sorted, Func<long, bool> predicate)
    {
        int low = 0;
        for (int high = sorted.Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = predicate(sorted[middle]) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
