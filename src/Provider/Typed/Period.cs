namespace TemporalSql;

/// <summary>
/// A stretch of time in its index's bounds: with <c>[)</c> it stops before <paramref name="To"/>, and with <c>[]</c> it
/// includes it.
/// </summary>
/// <param name="From">Its start; null if open.</param>
/// <param name="To">Its end; null if open.</param>
public readonly record struct Period<T>(T? From, T? To)
    where T : struct;

/// <summary>A longest period in which one row holds one rank.</summary>
/// <param name="Period">When.</param>
/// <param name="Rank">From 1, the heaviest.</param>
/// <param name="Key">The row's primary key.</param>
public readonly record struct RankedPeriod<T, TKey>(Period<T> Period, int Rank, TKey Key)
    where T : struct;

/// <summary>A longest period in which the same number of rows hold.</summary>
/// <param name="Period">When.</param>
/// <param name="Rows">How many.</param>
public readonly record struct OccupancyStep<T>(Period<T> Period, int Rows)
    where T : struct;

/// <summary>How many rows hold over a window.</summary>
public sealed class Occupancy<T>
    where T : struct
{
    internal Occupancy(IReadOnlyList<OccupancyStep<T>> steps) =>
        (Steps, Peak) = (steps, steps.Count == 0 ? null : steps.MaxBy(step => step.Rows));

    /// <summary>The whole window in order, its empty stretches too.</summary>
    public IReadOnlyList<OccupancyStep<T>> Steps { get; }

    /// <summary>The first step with the most rows; null if the window holds no instant.</summary>
    public OccupancyStep<T>? Peak { get; }
}
