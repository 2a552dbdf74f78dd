namespace TemporalSql.Benchmarks.Statements;

/// <summary>The most that the wrapper may take: a multiple of the bare driver's time, plus a constant.</summary>
internal sealed record SlowdownLimit(double Factor, double ExtraMilliseconds)
{
    public static readonly SlowdownLimit Settled = new(1.1, 0.1), SingleRun = new(4, 100);

    public bool Allows(double wrapperMilliseconds, double bareMilliseconds) =>
        wrapperMilliseconds <= Factor * bareMilliseconds + ExtraMilliseconds;

    public override string ToString() => $"{Factor}x + {ExtraMilliseconds} ms";
}
