using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Advice;

/// <summary>A column that says how long a row lasts, from which a generated column can give its end.</summary>
/// <param name="Column">The length.</param>
/// <param name="AssumedUnit">What a number was taken to count, if its name does not say.</param>
internal sealed record StartAndLength(UserColumn Column, string? AssumedUnit)
{
    private static readonly string[] Lengths = ["duration", "length", "dur", "len", "elapsed", "term", "stay"];
    private static readonly string[] Fillers = ["num", "number", "no", "n", "of", "in", "total", "count"];

    private static readonly (string Unit, bool FitsDates, string[] Words)[] Units =
    [
        ("millisecond", false, ["ms", "millis", "milliseconds"]),
        ("second", false, ["s", "sec", "secs", "seconds"]),
        ("minute", false, ["min", "mins", "minutes"]),
        ("hour", false, ["hrs", "hours"]),
        ("day", true, ["days", "nights"]),
        ("week", true, ["weeks"]),
        ("month", true, ["months"]),
        ("year", true, ["years"]),
    ];

    public static PeriodColumns? In(UserColumn[] times, List<UserColumn> columns)
    {
        UserColumn[] starts = Array.FindAll(times, time => time.Bound!.IsTime);
        UserColumn? start = starts is [UserColumn only] ? only : Array.Find(starts, Pairing.Opens);
        return start is null ? null : columns
            .Where(column => IsNamedAsALength(column, start))
            .Select(length => Of(start, length, columns))
            .FirstOrDefault(period => period is not null);
    }

    /// <summary>Null if the types do not allow it.</summary>
    public static PeriodColumns? Of(UserColumn start, UserColumn length, List<UserColumn> columns)
    {
        bool isDate = start.Bound == BoundType.Date, isInterval = length.Type == "interval";
        bool isNumber = length.Bound is { IsWhole: true } || length.Type is "numeric" or "double precision" or "real";
        (string? named, bool fitsDates, _) = Array.Find(Units, unit => new ColumnName(length.Name).Has(unit.Words));
        if (start is not { Bound.IsTime: true, IsRange: false } || length.IsRange || !(isInterval || isNumber)
            || (isDate && isNumber && named is not null && !fitsDates))
        {
            return null;
        }

        string unit = named ?? (isDate ? "day" : "minute");
        string span = isInterval ? length.Spelling : $"{length.Spelling} * interval '1 {unit}'";

        // A generated column must not depend on the session's time zone.
        string end = start.Bound == BoundType.Timestamptz
            ? $"(({start.Spelling} at time zone 'UTC' + {span}) at time zone 'UTC')"
            : isDate ? $"(({start.Spelling} + {span})::date)" : $"({start.Spelling} + {span})";
        string name = Enumerable.Range(1, columns.Count + 1)
            .Select(n => $"{(isDate ? "ends_on" : "ends_at")}{(n == 1 ? "" : n)}")
            .First(free => !columns.Exists(column => column.Name == free));
        return new(start, new UserColumn(name, end, start.Type, start.MayBeNull || length.MayBeNull, false))
        {
            Length = new(length, isInterval || named is not null ? null : unit),
        };
    }

    /// <summary>Views and partitions take no new column, and a generated one cannot be made from another.</summary>
    public static Task<bool> CanAddAnEndAsync(Subject subject) => subject.Database.OneAsync<bool>(
        """
        select c.relkind in ('r', 'p') and not c.relispartition and not exists (
            select from pg_attribute a where a.attrelid = c.oid and a.attname = any ($2) and a.attgenerated <> '')
        from pg_class c where c.oid = $1::oid
        """,
        subject.Table.Id,
        subject.Period.Names);

    /// <summary>The statement that adds the end.</summary>
    public static string Recipe(UserTable table, UserColumn end) =>
        $"alter table {table.Spelling} add {end.Name} {end.Type} generated always as {end.Spelling} stored;";

    private static bool IsNamedAsALength(UserColumn column, UserColumn start)
    {
        ColumnName name = new(column.Name);
        string[] units = [.. Units.SelectMany(unit => unit.Words)];
        string[] rest = [.. name.Topic.Except([.. units, .. Lengths, .. Fillers, .. new ColumnName(start.Name).Topic])];
        bool isMeasured = name.Has(units) || column.Type == "interval";

        // A bare length may as well be in metres, and days_overdue is not how long the row lasts.
        return name.Letters.Contains("duration", StringComparison.Ordinal)
            || (isMeasured && (rest is [] || name.Has(Lengths)));
    }
}
