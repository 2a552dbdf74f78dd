using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Advice;

/// <summary>Whether a row includes its end, as far as the rows show.</summary>
/// <param name="Suggested">[) or [].</param>
/// <param name="Reason">The evidence; null if there is none, and the default stands.</param>
internal sealed record Bounds(string Suggested, string? Reason)
{
    public const string HalfOpen = "[)", Closed = "[]";

    // Where the end is left out, an empty row is an accident: under 0.1% of real taxi trips and rentals.
    private const double ManyEmpty = 0.05;

    // Fewer count too, if they are not much rarer than the rows one step longer, and so just the shortest of a spread.
    private const double SomeEmpty = 0.002, OfOneStep = 0.5;
    private const int FewestEmpty = 2;

    private static readonly string[] Inclusive = ["last", "thru", "through", "inclusive", "incl"];

    public static async Task<Bounds> ReadAsync(Subject subject, Profile profile, List<ChainStatistics> chains)
    {
        PeriodColumns period = subject.Period;

        // Unrelated rows of a day or two touch by chance, so touching says something only within a key.
        if (chains.Find(one => one is { Touches: true, Key.Columns: not [] } or { Steps: true, Touches: false })
            is { } habit)
        {
            return habit.Touches
                ? new(HalfOpen, $"{habit.Successor} starts just where one ends")
                : new(Closed, $"{habit.Successor} starts one step after one ends, so the end belongs to its row");
        }

        (long rows, long empty, long oneStep, long round) = await CountAsync(subject, profile);
        bool isSpread = period.IsDiscrete && empty >= SomeEmpty * rows && oneStep > 0 && empty >= OfOneStep * oneStep;
        if (empty >= FewestEmpty && (empty >= ManyEmpty * rows || isSpread))
        {
            double percent = 100.0 * empty / rows;
            return new(Closed, $"{percent:0.#}% of the rows end where they start, and with [) no instant finds them");
        }

        string? reason = 2 * round > rows ? $"most rows end {Roundness(period).Words}"
            : chains.Exists(one => one.Touches) ? null
            : period.Type.IsAddress ? "a range of addresses is written with its last"
            : period.IsDiscrete && new ColumnName(period.End.Name).Has(Inclusive)
                ? $"the name {period.End.Spelling} says that the end belongs to its row"
            : null;
        return new(reason is null ? HalfOpen : Closed, reason);
    }

    private static Task<(long, long, long, long)> CountAsync(Subject subject, Profile profile)
    {
        PeriodColumns period = subject.Period;
        (string s, string e) = (period.StartSql, period.EndSql);
        string sql = $"""
            {Subject.Select} count(*), count(*) filter (where e = s),
                   count(*) filter (where {period.Type.LengthSql("s", "e")} = {(period.Type.IsOnAClock ? 86400 : 1)}),
                   count(*) filter (where {Roundness(period).Test})
            from (select {s}, {e} from {subject.About(Subject.Plenty, profile)}
                  where {s} <= {e} and {period.AreFinite(s, e)} offset 0) r (s, e)
            """;
        return subject.RowAsync(sql, row => (row.GetInt64(0), row.GetInt64(1), row.GetInt64(2), row.GetInt64(3)));
    }

    /// <summary>A row that starts on a round value and ends just short of one.</summary>
    private static (string Test, string Words) Roundness(PeriodColumns period) => period.Type switch
    {
        { IsAddress: true } => ("false", ""),
        _ when period.Type == BoundType.Date =>
            ("extract(day from s) = 1 and extract(day from e + 1) = 1", "on the last day of a month"),
        { IsOnAClock: true } =>
            ("extract(second from s) = 0 and extract(second from e) >= 59", "in the last second of a minute"),
        _ => (
            "s::numeric % 8 = 0 and e::numeric % 8 = 7 or s::numeric % 10 = 0 and e::numeric % 10 = 9",
            "one short of a round number"),
    };
}
