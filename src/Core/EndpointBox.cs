namespace TemporalSql.Core;

/// <summary>
/// Inclusive limits on a row's start and end. Every time predicate comes down to one of these, so an
/// in-memory structure needs one search routine. Where there is no limit, the extreme longs stand in.
/// </summary>
internal readonly record struct EndpointBox(long StartMin, long StartMax, long EndMin, long EndMax)
{
    public static EndpointBox All => new(long.MinValue, long.MaxValue, long.MinValue, long.MaxValue);

    public static EndpointBox Empty => new(long.MaxValue, long.MinValue, long.MaxValue, long.MinValue);

    public bool IsEmpty => StartMin > StartMax || EndMin > EndMax;

    /// <summary>Rows that share a point with the closed window.</summary>
    public static EndpointBox Touching(long from, long to) => new(long.MinValue, to, from, long.MaxValue);

    public bool Contains(long start, long end) =>
        start >= StartMin && start <= StartMax && end >= EndMin && end <= EndMax;

    // Each of these only narrows, so an empty box stays empty.
    public EndpointBox StartsBefore(long limit, bool orAt = false) =>
        !orAt && limit == long.MinValue ? Empty : this with { StartMax = Math.Min(StartMax, orAt ? limit : limit - 1) };

    public EndpointBox StartsAfter(long limit, bool orAt = false) =>
        !orAt && limit == long.MaxValue ? Empty : this with { StartMin = Math.Max(StartMin, orAt ? limit : limit + 1) };

    public EndpointBox EndsBefore(long limit, bool orAt = false) =>
        !orAt && limit == long.MinValue ? Empty : this with { EndMax = Math.Min(EndMax, orAt ? limit : limit - 1) };

    public EndpointBox EndsAfter(long limit, bool orAt = false) =>
        !orAt && limit == long.MaxValue ? Empty : this with { EndMin = Math.Max(EndMin, orAt ? limit : limit + 1) };
}
