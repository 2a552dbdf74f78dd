using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Advice;

/// <summary>Finds the columns that may be periods, by their names and types. The rows then have their say.</summary>
internal static class Pairing
{
    private static readonly Opposites Plain = new(
        "start starts strt begin beg from since", "end ends stop finish to until till thru through");

    // Between numbers these are as often a least and a greatest reading as a range.
    private static readonly Opposites Extremes = new("first low lower lo min", "last high upper hi max");

    private static readonly Opposites[] OfTimes =
    [
        Plain,
        new("start started starting began begins beginning", "end ended ending ends stopped finished completed"),
        new("in checkin on login logon entry entered pickup open opened opens first",
            "out checkout off logout logoff exit exited dropoff close closed closes last"),
        new("departure depart departs departed dep arrival arrive arrived",
            "arrival arrive arrives arrived arr departure depart departed"),
        new("effective eff valid issue issued activated start from",
            "expiry expiration expire expires expired exp end until deactivated revoked"),
        new("start hire hired joined admit admitted admission birth born",
            "termination terminated left discharged discharge disch death died"),
        new("start rental rented loan loaned lent borrow borrowed issue issued", "return returned"),
        new("von beginn debut inicio desde inizio", "bis ende fin fim hasta fine"),
    ];

    // A column with one of these is an end even if no other says that it is the start.
    private static readonly string[] Ends =
        "end ends ended stop finish finished until thru expiry expires expired expiration deactivated revoked".Split();

    /// <summary>The surer a rule, the earlier its claim on a column.</summary>
    private static readonly (Func<Candidate, Candidate, bool> Fits, Proof Needs)[] Rules =
    [
        // valid_from and valid_to; offerstartdate and offerenddate
        (Plain.AreAllThatDiffers, Proof.None),

        // timein and timeout
        ((start, end) => start.IsTime && Array.Exists(OfTimes, words => words.AreAllThatDiffers(start, end)),
            Proof.None),

        // visit_date and visit_end_date
        ((start, end) => start.IsTime && end.Name.Without(Ends).Contains(start.Name.Letters), Proof.None),

        // hired_on and date_of_termination
        ((start, end) => start.IsTime
            && Array.Exists(OfTimes, words => start.Name.Has(words.Opens) && end.Name.Has(words.Closes))
            && !start.Name.IsBookkeeping && !end.Name.IsBookkeeping, Proof.None),

        // ip_low and ip_high
        ((start, end) => start.Column.Bound!.IsAddress && Extremes.AreAllThatDiffers(start, end), Proof.None),
        (Extremes.AreAllThatDiffers, Proof.Succession),

        // occurred_on and end_date
        ((start, end) => start.IsTime && end.Name.Has(Ends) && !start.Name.Has(Ends) && !start.Name.IsBookkeeping,
            Proof.Order),

        // created_at and expires_at
        ((start, end) => start.IsTime && start.Name.Has(["created"]) && end.Name.Has(Ends), Proof.None),
    ];

    public static List<PeriodColumns> In(List<UserColumn> columns)
    {
        List<PeriodColumns> found =
            [.. columns.Where(column => column.IsRange).Select(column => new PeriodColumns(column, column))];
        List<Candidate> free = [.. columns
            .Where(column => column is { Bound: not null, IsRange: false, IsReference: false })
            .Select((column, place) => new Candidate(column, new(column.Name), place))
            .Where(one => !one.Name.IsId)];
        foreach ((Func<Candidate, Candidate, bool> fits, Proof needs) in Rules)
        {
            // Of two that fit, the better has more words in common, or else stands nearer before the end.
            (Candidate, Candidate)[] pairs =
            [
                .. from start in free
                   from end in free
                   where start != end && start.Column.Type == end.Column.Type && fits(start, end)
                   orderby start.Name.Topic.Intersect(end.Name.Topic).Count() descending,
                       start.Place > end.Place, Math.Abs(end.Place - start.Place)
                   select (start, end),
            ];
            foreach ((Candidate start, Candidate end) in pairs)
            {
                if (free.Contains(start) && free.Contains(end))
                {
                    found.Add(new PeriodColumns(start.Column, end.Column, needs));
                    free.RemoveAll(one => one == start || one == end);
                }
            }
        }

        UserColumn[] times = [.. free.Where(one => one.IsTime && !one.Name.IsBookkeeping).Select(one => one.Column)];
        if (!found.Exists(period => period.Type.IsTime))
        {
            found.AddRange(StartAndLength.In(times, columns) is { } lasting ? [lasting]
                : found.Count == 0 && times is [UserColumn one, UserColumn two] && one.Type == two.Type
                    ? [new PeriodColumns(one, two, Proof.Order)]
                : []);
        }

        return found.ConvertAll(period => period.OnItsDay(times));
    }

    /// <summary>Whether a name says that its column starts something.</summary>
    public static bool Opens(UserColumn column) =>
        Array.Exists(OfTimes, words => new ColumnName(column.Name).Has(words.Opens));

    /// <summary>True if a name contains a closing word. An arrival is excluded, since data arrives too.</summary>
    public static bool Closes(ColumnName name) =>
        !name.Has(["arrival", "arrived"]) && Array.Exists(OfTimes, words => name.Has(words.Closes));

    private sealed record Candidate(UserColumn Column, ColumnName Name, int Place)
    {
        public bool IsTime => Column.Bound!.IsOnAClock;
    }

    private sealed class Opposites(string opens, string closes)
    {
        public string[] Opens { get; } = opens.Split(' ');

        public string[] Closes { get; } = closes.Split(' ');

        public bool AreAllThatDiffers(Candidate start, Candidate end) =>
            start.Name.Letters != end.Name.Letters
            && start.Name.Without(Opens).Intersect(end.Name.Without(Closes)).Any();
    }
}
