namespace TemporalSql.Cli.Advice;

/// <summary>How a table's periods are spread, from one scan of it or of a sample of its pages.</summary>
internal sealed record Profile(
    long Rows, long Open, long Empty, long Reversed, List<Profile.Bucket> Durations, double SamplePercent)
{
    private const int OpenClass = -1, EmptyClass = -2, ReversedClass = -3;
    private const double Minute = 60, Hour = 60 * Minute, Day = 24 * Hour, Year = 365 * Day;

    private static readonly (double Limit, string Name)[] Times =
    [
        (1, "1 second"), (10, "10 seconds"), (Minute, "1 minute"), (10 * Minute, "10 minutes"), (Hour, "1 hour"),
        (6 * Hour, "6 hours"), (Day, "1 day"), (7 * Day, "1 week"), (30 * Day, "30 days"), (Year, "1 year"),
        (3 * Year, "3 years"), (10 * Year, "10 years"),
    ];

    private static readonly (double Limit, string Name)[] Numbers =
        [.. Enumerable.Range(-3, 16).Select(power => Math.Pow(10, power)).Select(limit => (limit, $"{limit:#,0.###}"))];

    public static async Task<Profile> ReadAsync(Subject subject)
    {
        (double Limit, string Name)[] scale = subject.Period.Type.IsOnAClock ? Times : Numbers;
        decimal[] limits = [.. scale.Select(step => (decimal)step.Limit)];
        Dictionary<int, long> counts = (await subject.Database.ListAsync(
            $"{Subject.Select} {ClassOf(subject.Period)}, count(*) from {subject.Counted} group by 1",
            row => (row.GetInt32(0), row.GetInt64(1)),
            [limits])).ToDictionary();

        long Count(int kind) => subject.Scaled(counts.GetValueOrDefault(kind));
        Bucket BucketAt(int i) =>
            i == 0 ? new($"under {scale[0].Name}", 0, scale[0].Limit, Count(i))
            : i == scale.Length ? new($"{scale[^1].Name} or more", scale[^1].Limit, null, Count(i))
            : new($"{scale[i - 1].Name} to {scale[i].Name}", scale[i - 1].Limit, scale[i].Limit, Count(i));

        int[] seen = [.. counts.Keys.Where(kind => kind >= 0).Order()];
        List<Bucket> durations = seen.Length == 0
            ? []
            : [.. Enumerable.Range(seen[0], seen[^1] - seen[0] + 1).Select(BucketAt)];
        return new Profile(
            counts.Keys.Sum(Count), Count(OpenClass), Count(EmptyClass), Count(ReversedClass), durations,
            subject.Percent);
    }

    /// <summary>The tests come in an order that lets no value make the subtraction fail.</summary>
    private static string ClassOf(PeriodColumns period)
    {
        (string s, string e) = (period.StartSql, period.EndSql);
        return $"""
            case {(period.IsRange ? $"when isempty({period.Start.Spelling}) is not false then {EmptyClass}" : "")}
                 when {s} > {e} then {ReversedClass}
                 when {s} = {e} then {EmptyClass}
                 when ({period.Type.IsClosedSql(s, e)}) is not true then {OpenClass}
                 else width_bucket({period.Type.LengthSql(s, e)}, $1) end
            """;
    }

    /// <summary>The rows that last at least From and less than To, in seconds or the column's units.</summary>
    internal sealed record Bucket(string Label, double From, double? To, long Rows);
}
