namespace TemporalSql.Benchmarks.Papers;

/// <summary>What a paper publishes of a real data set, in seconds, from which a stand-in is generated.</summary>
internal sealed record Shape(string Name, int Rows, long Domain, long Shortest, long Mean, long Longest)
{
    public const long Minute = 60, Hour = 3600, Day = Intervals.Day, Month = 30 * Day, Year = Intervals.Year;

    private bool IsLong => Mean > Domain / 100;

    /// <summary>
    /// Fewer short rows are a shorter history at the paper's density, so that a query finds as many as it did there.
    /// Long rows need the whole history, and are thinned.
    /// </summary>
    public long DomainFor(int rows) => IsLong ? Domain : Math.Max(10 * Mean, (long)((double)Domain * rows / Rows));

    /// <summary>
    /// Starts are uniform, from 1. Long rows have exponential lengths. Short rows have log-normal ones, spread so that
    /// the longest of the paper's number of rows would be about the paper's.
    /// </summary>
    public Intervals Generate(int rows)
    {
        Random random = new(11);
        long domain = DomainFor(rows);
        double extreme = Math.Sqrt(2 * Math.Log(Rows));
        double sigma = extreme - Math.Sqrt(extreme * extreme - 2 * Math.Log((double)Longest / Mean));
        double Factor() => IsLong ? random.Exponential() : Math.Exp(random.Normal(-sigma * sigma / 2, sigma));
        long[] lengths =
            Draws.Many(rows, _ => Math.Clamp((long)(Mean * Factor()), Shortest, Math.Min(Longest, domain - 2)));
        long[] starts = Draws.Many(rows, i => random.NextInt64(1, domain - lengths[i]));
        return new(starts, Draws.Many(rows, i => starts[i] + lengths[i]));
    }

    /// <summary>Uniformly placed windows of one length, within the history of so many rows.</summary>
    public Intervals Windows(int rows, long length, int count)
    {
        Random random = new(12);
        long[] starts = Draws.Many(count, _ => random.NextInt64(1, Math.Max(2, DomainFor(rows) - length)));
        return new(starts, Draws.Many(count, i => starts[i] + length));
    }
}
