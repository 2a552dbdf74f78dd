namespace TemporalSql.Core;

/// <summary>How a row must lie against the window.</summary>
internal enum TimePredicate
{
    Overlapping,

    /// <summary>The window is one instant, held in both of its bounds.</summary>
    At,

    /// <summary>One of Allen's relations.</summary>
    Related,
}

/// <summary>
/// One question to one index, whoever asks and whoever answers. Bounds are ordinals: the column's
/// values as longs in the same order. A null bound is open.
/// </summary>
internal readonly record struct TemporalQuery(TimePredicate Predicate, long? From, long? To)
{
    public AllenRelation Relation { get; init; }

    public QueryOutput Output { get; init; }

    /// <summary>
    /// For numeric bounds, which no long can hold, the window in digits. The ordinals are then only near it.
    /// </summary>
    public (string? From, string? To)? Exact { get; init; }

    /// <summary>How many rows a top-k query wants; for a count, if positive, the most worth counting.</summary>
    public int K { get; init; }

    /// <summary>Null if time alone decides.</summary>
    public RowFilters? Filters { get; init; }

    /// <summary>A statement's own limits, which then stand for the predicate and ignore the index's bounds.</summary>
    public EndpointBox? Box { get; private init; }

    /// <summary>
    /// The query for the rows in a box: an overlap, or something shaped like one of Allen's relations.
    /// </summary>
    public static TemporalQuery Within(EndpointBox box)
    {
        bool overlaps = box is { StartMin: long.MinValue, EndMax: long.MaxValue };
        TimePredicate predicate = overlaps ? TimePredicate.Overlapping : TimePredicate.Related;
        return new(predicate, box.EndMin, box.StartMax) { Box = box };
    }

    /// <summary>The predicate as limits on endpoints, for rows whose open bounds are the extreme longs.</summary>
    public EndpointBox ToBox(bool includesEnd)
    {
        if (Box is { } given)
        {
            return given;
        }

        EndpointBox box = EndpointBox.All;
        if (Predicate == TimePredicate.Related)
        {
            box = Allen.Box(Relation, From ?? long.MinValue, To ?? long.MaxValue);
        }
        else
        {
            box = To is long to ? box.StartsBefore(to, orAt: includesEnd || Predicate == TimePredicate.At) : box;
            box = From is long from ? box.EndsAfter(from, orAt: includesEnd) : box;
        }

        box = Filters?.LatestStart is long latest ? box.StartsBefore(latest, orAt: true) : box;
        return Filters?.EarliestEnd is long earliest ? box.EndsAfter(earliest, orAt: true) : box;
    }

    /// <summary>
    /// Whether <see cref="ToBox"/> would confuse an open bound with an extreme long that a column holds.
    /// </summary>
    public bool TouchesExtremes => Box is null && (
        From is long.MinValue or long.MaxValue || To is long.MinValue or long.MaxValue
        || (Predicate == TimePredicate.Related && (From is null || To is null)));
}

/// <summary>What a row must meet beside the time predicate. A null member asks nothing.</summary>
internal sealed record RowFilters
{
    public static RowFilters None { get; } = new();

    /// <summary>One value for each partition column.</summary>
    public IReadOnlyList<object?>? Partition { get; init; }

    /// <summary>
    /// Inclusive limits on the value column, in its held form. A null limit asks nothing, but no NULL value passes.
    /// </summary>
    public (object? Min, object? Max)? Value { get; init; }

    /// <summary>The type column's value, in its held form.</summary>
    public object? Type { get; init; }

    /// <summary>
    /// Inclusive limits on end minus start. A row with an open or infinite bound is longer than any limit.
    /// </summary>
    public (long Min, long? Max)? Duration { get; init; }

    /// <summary>With <see cref="EarliestEnd"/> and a least duration, this asks for an overlap of some length.</summary>
    public long? LatestStart { get; init; }

    public long? EarliestEnd { get; init; }

    /// <summary>As <see cref="Duration"/>, in digits, for numeric and floating-point bounds.</summary>
    public (string Min, string? Max)? DenseDuration { get; init; }

    /// <summary>For such bounds, the least length of the overlap.</summary>
    public string? DenseShared { get; init; }

    /// <summary>Whatever else a statement asks of a cached row, by its number.</summary>
    public Func<int, bool>? Rest { get; init; }

    /// <summary>
    /// The held bounds of a join's other input. A path may leave out the rows that overlap none of them.
    /// </summary>
    public IReadOnlyList<(object? From, object? To)>? Near { get; init; }
}
