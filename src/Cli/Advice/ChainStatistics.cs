namespace TemporalSql.Cli.Advice;

/// <summary>How each row relates to its successor: the next row of the same key, in order of start.</summary>
/// <param name="Key">The key.</param>
/// <param name="EndedCount">The rows with an end.</param>
/// <param name="FollowedCount">Those of them that have a successor.</param>
/// <param name="SteppedCount">Those whose successor starts one step after their end.</param>
/// <param name="NonEmptyCount">The followed rows that are not empty.</param>
/// <param name="TouchingCount">Those of them whose successor starts at their end.</param>
/// <param name="OverlappingCount">Those of them whose successor starts before their end.</param>
/// <param name="OpenFollowedCount">The rows with no end that have a successor.</param>
/// <param name="OldCount">The old rows with no end.</param>
/// <param name="SupersededCount">Those of them whose successor starts later.</param>
/// <param name="Occupancy">The followed rows' total length, divided by the total distance to the next starts.</param>
internal sealed record ChainStatistics(
    KeyCandidate Key, long EndedCount, long FollowedCount, long SteppedCount, long NonEmptyCount, long TouchingCount,
    long OverlappingCount, long OpenFollowedCount, long OldCount, long SupersededCount, double Occupancy)
{
    // A pattern must hold for this share of the rows, which allows for gaps, and for at least MinCases rows.
    private const double MinPatternShare = 0.8;
    private const int MinCases = 3;

    // A chain may overlap this often, as cancelled bookings and corrections do.
    private const double MaxOverlapShare = 0.1;

    // If ends were lost at random, old rows would have successors as often as others. In a history they are rarer by
    // at least this factor.
    private const int SupersededFactor = 10;

    // Rows that exclude one another overlap at least this many times less often than independent rows would.
    private const int ExclusionFactor = 3;

    public bool Steps => SteppedCount >= Math.Max(MinCases, MinPatternShare * FollowedCount);

    public bool Touches => TouchingCount >= Math.Max(MinCases, MinPatternShare * NonEmptyCount);

    /// <summary>True if a row's successor usually starts at its end, or one step later.</summary>
    public bool IsGapless => Steps || Touches;

    /// <summary>
    /// True if the rows of a key follow one another. With gaps, any column of many values would pass by chance, so
    /// the key must then be an identifier, with two rows or more on average.
    /// </summary>
    public bool IsChain => Key.Columns.Length > 0 && (IsGapless || (Key.IsIdentifier && NonEmptyCount >= MinCases
        && 2 * FollowedCount >= EndedCount && OverlappingCount <= MaxOverlapShare * NonEmptyCount));

    /// <summary>
    /// True if the chain is more than an effect of sparse data. Independent rows would overlap their successors in a
    /// share of about <see cref="Occupancy"/>.
    /// </summary>
    public bool IsSignificantChain => IsChain
        && (IsGapless || Occupancy * NonEmptyCount >= Math.Max(MinCases, OverlappingCount * ExclusionFactor));

    /// <summary>True if more rows overlap their successor than in a chain, counting those with no end.</summary>
    public bool HasConcurrentRows =>
        OverlappingCount + OpenFollowedCount > MaxOverlapShare * (NonEmptyCount + OpenFollowedCount);

    /// <summary>True if the old rows with no end are the latest of their key far more often than by chance.</summary>
    public bool EndsInOpenRows => Key.Columns.Length > 0
        && OldCount * (double)FollowedCount / Math.Max(1, EndedCount) is >= MinCases and var expected
        && SupersededCount * SupersededFactor <= expected;

    public string KeyDescription => string.Join(" and ", Key.Columns);

    public string Successor => Key.Columns is [] ? "the next row" : $"the next row of the same {KeyDescription}";

    /// <summary>Evaluates each key and then the whole table, until one is gapless and explains the open rows.</summary>
    public static async Task<List<ChainStatistics>> ReadCandidatesAsync(
        Subject subject, List<KeyCandidate> keys, string isOldSql)
    {
        bool canReadAllColumns =
            await subject.Database.OneAsync<bool>("select has_table_privilege($1::oid, 'select')", subject.Table.Id);
        List<ChainStatistics> results = [];
        foreach (KeyCandidate key in (canReadAllColumns ? keys : []).Append(new([])))
        {
            results.Add(await ReadAsync(subject, key, isOldSql, Subject.Plenty));
            if (results[^1] is { IsGapless: true, SupersededCount: 0 })
            {
                break;
            }
        }

        return results;
    }

    /// <summary>
    /// Reads at most <paramref name="rowLimit"/> rows, or all if it is null. The limit cuts off only the earliest rows
    /// of one key, so every row that is read has its true successor.
    /// </summary>
    public static Task<ChainStatistics> ReadAsync(Subject subject, KeyCandidate key, string isOldSql, int? rowLimit)
    {
        PeriodColumns period = subject.Period;
        string[] aliases = [.. key.Columns.Select((_, i) => $"k{i}")];
        string keyList = string.Join(", ", key.Columns), hasStart = $"{period.StartSql} is not null";
        string source = key.Columns is []
            ? $"{subject.Counted} where {hasStart} order by 1"
            : $"{subject.Table.Spelling} where {hasStart} and ({keyList}) is not null order by {keyList}, 1 desc";

        // A step is a day, up to a second, a unit, or the last decimal place of a price.
        string isStep = period.Type.IsOnAClock ? "gap = 86400 or gap > 0 and gap <= 1" : "gap in (1, 0.1, 0.01, 0.001)";
        string sql = $"""
            {Subject.Select} count(*) filter (where ended), count(gap), count(*) filter (where {isStep}),
                   count(gap) filter (where s < e), count(*) filter (where s < e and gap = 0),
                   count(*) filter (where s < e and gap < 0), count(next) filter (where ended is not true),
                   count(*) filter (where is_old), count(*) filter (where is_old and next > s),
                   coalesce(round(sum(length) filter (where gap is not null)::numeric
                                  / nullif(sum(length + gap), 0), 6), 0)::float8
            from (select *, {period.IsFinite("e")} as ended,
                         case when {period.AreFinite("s", "e")} then {period.Type.LengthSql("s", "e")} end as length,
                         case when {period.AreFinite("e", "next")} then {period.Type.LengthSql("e", "next")} end as gap
                  from (select *, lead(s) over (partition by {string.Join(", ", aliases.DefaultIfEmpty("1 = 1"))}
                                                order by s, e) as next
                        from (select {string.Join(", ", [period.StartSql, period.EndSql, isOldSql, .. key.Columns])}
                              from {source}
                              limit {(rowLimit is null ? "all" : rowLimit)}
                             ) r ({string.Join(", ", ["s, e, is_old", .. aliases])})
                       ) ordered) measured
            """;
        return subject.RowAsync(sql, row => new ChainStatistics(
            key, row.GetInt64(0), row.GetInt64(1), row.GetInt64(2), row.GetInt64(3), row.GetInt64(4), row.GetInt64(5),
            row.GetInt64(6), row.GetInt64(7), row.GetInt64(8), row.GetDouble(9)));
    }
}
