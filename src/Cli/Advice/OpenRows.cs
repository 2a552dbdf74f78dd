namespace TemporalSql.Cli.Advice;

/// <summary>The rows with a NULL bound, and among them those that seem too old to be still going on.</summary>
/// <param name="NoStart">The rows that have only an end.</param>
/// <param name="NoEnd">The rows that have only a start.</param>
/// <param name="NoBounds">The rows that have neither.</param>
/// <param name="Old">The rows with no end that started before <paramref name="OldBefore"/>.</param>
/// <param name="OldBefore">A date; null if the bounds are not times, or no row has ended.</param>
internal sealed record OpenRows(long NoStart, long NoEnd, long NoBounds, long Old, string? OldBefore)
{
    // A row is old once it has been open this many times as long as nearly all that ended, less the odd stray date.
    private const double NearlyAll = 0.99, TimesAsLong = 2;

    /// <summary>The key whose latest rows are rightly open; null if the rows form no chains.</summary>
    public string[]? LatestOf { get; private init; }

    /// <summary>The old rows that are not the latest of a key, and so may have lost their end.</summary>
    public long Suspect { get; private init; }

    /// <summary>The condition that leaves out the suspect rows; null if there are none.</summary>
    public string? Condition { get; private init; }

    /// <summary>The condition that leaves out the rows with neither bound; null if there are none.</summary>
    public string? HasBoundCondition { get; private init; }

    /// <summary>True if the sample of a large table does not show whether the old rows are current versions.</summary>
    public bool NeedsExactScan { get; private init; }

    public static async Task<OpenRows> ReadAsync(Subject subject, Profile profile)
    {
        PeriodColumns period = subject.Period;
        string? oldBefore = period.Type.IsTime ? await OldBeforeAsync(subject, profile) : null;
        string hasNoStart = period.IsRange ? $"lower_inf({period.Start.Spelling})" : $"{period.StartSql} is null";
        string hasStart = period.IsRange ? $"not {hasNoStart}" : $"{period.StartSql} is not null";
        string sql = $"""
            {Subject.Select} count(*) filter (where {hasNoStart} and {period.HasAnEnd}),
                   count(*) filter (where {hasStart} and {period.HasNoEnd}),
                   count(*) filter (where {hasNoStart} and {period.HasNoEnd}),
                   count(*) filter (where {BuildIsOldSql(period, oldBefore)})
            from {subject.Counted}
            """;
        long[] counts = await subject.RowAsync<long[]>(
            sql, row => [.. Enumerable.Range(0, row.FieldCount).Select(i => subject.Scaled(row.GetInt64(i)))]);
        return new OpenRows(counts[0], counts[1], counts[2], counts[3], oldBefore)
        {
            HasBoundCondition = counts[2] > 0 ? $"({hasStart} or {period.HasAnEnd})" : null,
        };
    }

    public static string BuildIsOldSql(PeriodColumns period, string? oldBefore) =>
        oldBefore is null ? "false" : $"({period.HasNoEnd} and {period.StartSql} < '{oldBefore}')";

    /// <summary>Decides which old rows are suspect. The latest row of a key never is.</summary>
    public async Task<OpenRows> ClassifyAsync(
        Subject subject, Profile profile, List<ChainStatistics> chains, bool hasSkippedKeys)
    {
        if (Old == 0)
        {
            return this;
        }

        PeriodColumns period = subject.Period;
        string isEndedOrRecent = $"{period.HasAnEnd} or {period.StartSql} >= '{OldBefore}'";

        // Of several keys, the one that explains the most open rows.
        ChainStatistics? history = chains.Where(chain => chain.IsChain || chain.EndsInOpenRows)
            .MinBy(chain => (double)chain.SupersededCount / Math.Max(1, chain.OldCount));
        if (history is null)
        {
            return hasSkippedKeys
                ? this with { NeedsExactScan = true }
                : this with { Suspect = Old, Condition = $"({isEndedOrRecent})" };
        }

        bool isExact = subject.Percent == 100;
        if (isExact && profile.Rows > Subject.Plenty)
        {
            history = await ChainStatistics.ReadAsync(subject, history.Key, BuildIsOldSql(period, OldBefore), null);
        }

        // A row with a NULL key is counted in Old, and belongs to no chain.
        OpenRows result = this with { LatestOf = history.Key.Columns };
        return history switch
        {
            { OldCount: 0 } when !isExact => this with { NeedsExactScan = true },
            { OldCount: 0 } => this with { Suspect = Old, Condition = $"({isEndedOrRecent})" },
            { SupersededCount: 0 } => result,
            _ when isExact && history.SupersededCount == Old =>
                this with { Suspect = Old, Condition = $"({isEndedOrRecent})" },
            _ => result with
            {
                Suspect = isExact ? history.SupersededCount : Old * history.SupersededCount / history.OldCount,
                Condition = $"({isEndedOrRecent} or {BuildIsLatestSql(subject, history.Key)})",
            },
        };
    }

    private static string BuildIsLatestSql(Subject subject, KeyCandidate key)
    {
        string table = subject.Table.Spelling;
        string GetStart(string alias) => subject.Period.IsRange
            ? $"lower({alias}.{subject.Period.Start.Spelling})"
            : $"{alias}.{subject.Period.Start.Spelling}";

        string sameKey = string.Join(" and ", key.Columns.Select(column => $"later.{column} = {table}.{column}"));
        return $"not exists (select from {table} later where {sameKey} and {GetStart("later")} > {GetStart(table)})";
    }

    /// <summary>Age is counted from the newest row, so that a table loaded from an archive is not all old.</summary>
    private static async Task<string?> OldBeforeAsync(Subject subject, Profile profile)
    {
        PeriodColumns period = subject.Period;
        (string s, string e) = (period.StartSql, period.EndSql);
        string sql = $"""
            {Subject.Select} (extract(epoch from least(max({s}), now())) - {TimesAsLong} * (
                select percentile_disc({NearlyAll}) within group (order by {period.Type.LengthSql(s, e)})
                from {subject.About(Subject.Plenty, profile)}
                where {s} <= {e} and {period.AreFinite(s, e)}))::float8
            from {subject.Counted} where {period.IsFinite(s)}
            """;
        double? seconds = await subject.RowAsync(sql, row => row[0] as double?);
        return seconds > (DateTime.MinValue - DateTime.UnixEpoch).TotalSeconds
            ? $"{DateTime.UnixEpoch.AddSeconds(seconds.Value):yyyy-MM-dd}"
            : null;
    }
}
