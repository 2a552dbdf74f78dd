using CsCheck;
using Npgsql;
using NpgsqlTypes;

namespace TemporalSql.Tests.DropIn;

/// <summary>
/// Generates conditions on a start and an end: the forms that people and EF Core write, and near misses.
/// </summary>
internal sealed class Conditions(Timeline timeline, Seeded random)
{
    // Ordinals within these of the year 2000 are days and microseconds that .NET can hold.
    private const long MostDays = 700_000, EarliestTime = -60_000_000_000_000_000, LatestTime = 200_000_000_000_000_000;

    private readonly List<NpgsqlParameter> _parameters = [];

    public bool IsPositional { get; private set; }

    public bool MakesRanges { get; set; } = true;

    /// <summary>Keeps to what a cache can evaluate: bare columns, and parameters of their own type.</summary>
    public bool IsSimple { get; set; }

    public NpgsqlParameter[] Parameters => [.. _parameters];

    public void Begin(bool positional)
    {
        _parameters.Clear();
        IsPositional = positional;
    }

    /// <param name="q">The table's qualifier.</param>
    /// <param name="start">Its start column.</param>
    /// <param name="end">Its end column.</param>
    /// <param name="window">The qualifier of a table whose columns a and b are the window; null for values.</param>
    public string On(string q, string start = "s", string end = "e", string? window = null)
    {
        (string s, string e) = (q + start, q + end);
        string Time() => OfTime(s, e, window);
        string other = random.Pick(
            $"{q}room = 2", $"{q}room in (0, 3)", $"{q}id > 100", $"({q}id < 200 or {e} is null)", $"{s} is not null");
        return random.Pick<Func<string>>(
            Time, Time, Time, Time, Time, Time, Time, Time, Time,
            () => $"({Time()}) and {other}",
            () => $"{other} and ({Time()})",
            () => $"({Time()}) and ({Time()})",
            () => $"({Time()}) or ({Time()})",
            () => $"not (not ({Time()}) or not {other})",
            () => $"({Time()}) is {random.Pick("true", "not false")}",
            () => $"coalesce({Time()}, {random.Pick("true", "false")})",
            () => $"case when {Time()} then true {random.Pick("else false", "", $"when {other} then null")} end",
            () => random.Pick($"{other} or {{0}}", "not ({0})").Replace("{0}", Time()))();
    }

    private string OfTime(string s, string e, string? window)
    {
        (long? first, long? last) = random.Next(timeline.Interval);
        string From() => window is null ? Value(first) : $"{window}a";
        string To() => window is null ? Value(last) : $"{window}b";
        string Less() => random.Pick("<", "<=");
        string More() => random.Pick(">", ">=");
        string S() => Of(s);
        string E() => Of(e);

        Func<string>[] simple =
        [
            () => $"{Compare(s, Less(), To)} and {Compare(e, More(), From)}",
            () => $"{Compare(s, Less(), To)} AND /* or */ {Compare(e, More(), From)}",
            () => $"{From()} between {S()} and {E()}",
            () => $"not ({E()} {Less()} {From()} or {S()} {More()} {To()})",
            () => $"{From()} between {S()} and {E()} or ({S()} <= {From()} and {e} is null)",
            () => $"{Compare(s, random.Pick("<", "=", ">", ">="), From)} "
                + $"and {Compare(e, random.Pick("<", "<=", "=", ">"), To)}",
        ];
        Func<string>[] elaborate =
        [
            () => $"{S()} between {From()} and {To()} or {E()} between {From()} and {To()} "
                + $"or ({S()} <= {From()} and {E()} >= {To()})",
            () => $"({To()} is null or {S()} {Less()} {To()}) and ({From()} is null or {E()} {More()} {From()})",
            () => $"greatest({S()}, {From()}) {Less()} least({E()}, {To()})",
            () => $"case when {E()} {Less()} {From()} then false else true end and ({S()} {More()} {To()}) is not true",
            () => $"{S()} in ({From()}, {To()}) or {E()} = {To()}",
            () => $"{From()} not between {S()} and {E()} and {S()} < {To()}",
            () => IsCalendar ? Overlaps(s, e, From(), To) : simple[0](),
            () => MakesRanges ? Ranges(s, e, From, To) : simple[2](),
        ];
        return random.Pick(IsSimple || random.OneIn(2) ? simple : elaborate)();
    }

    private bool IsCalendar => timeline.DbType is not (NpgsqlDbType.Integer or NpgsqlDbType.Bigint);

    private string Overlaps(string s, string e, string from, Func<string> to)
    {
        string end = random.Pick(e, e, $"coalesce({e}, 'infinity')", $"coalesce({e}, {s})");
        string second = random.Pick(to, to, () => $"interval '{Length()}'", () => Bind(TimeSpan.FromHours(5)))();
        return $"({s}, {end}) overlaps ({from}{random.Pick("", "::date")}, {second})";
    }

    private string Ranges(string s, string e, Func<string> from, Func<string> to)
    {
        string range = timeline.Type switch
        {
            "timestamptz" => "tstzrange",
            "timestamp" => "tsrange",
            "date" => "daterange",
            _ => "int8range",
        };
        string type = IsCalendar ? timeline.Type : "bigint";
        string row = $"{range}({s}, {e}{(timeline.Type == "bigint" ? "" : random.Pick("", ", '[]'", ", '()'"))})";
        return random.OneIn(2)
            ? $"{row} @> {from()}::{type}"
            : $"{row} && {range}(least({from()}::{type}, {to()}::{type}), null)";
    }

    private string Compare(string column, string comparison, Func<string> limit)
    {
        string mirrored = comparison.Replace('<', '!').Replace('>', '<').Replace('!', '>');
        string subject = Of(random.OneIn(6) ? $"coalesce({column}, {Value(random.Next(timeline.Bound))})" : column);
        string test = random.OneIn(3) ? $"{limit()} {mirrored} {subject}" : $"{subject} {comparison} {limit()}";
        return random.OneIn(4) ? $"({column} is null or {test})" : test;
    }

    /// <summary>A column under none, one or two functions.</summary>
    private string Of(string column)
    {
        if (IsSimple || random.OneIn(2))
        {
            return column;
        }

        string Zone() => random.Pick("'UTC'", "'Europe/Paris'", "'America/New_York'", "'Pacific/Apia'");
        string Unit() => random.Pick("'hour'", "'day'", "'day'", "'week'", "'month'");
        string sign = random.Pick("+", "-");
        string outer = !IsCalendar
            ? random.Pick(
                $"{column}::numeric", $"({column} {sign} 3::numeric)", $"(2.5 + {column})", $"{column}::bigint")
            : random.Pick<Func<string>>(
                () => $"{column}::date",
                () => $"cast({column} at time zone {Zone()} as date)",
                () => $"{column}::{random.Pick("timestamp", "timestamptz")}",
                () => $"({column} at time zone {Zone()})",
                () => $"date_trunc({Unit()}, {column})",
                () => $"date_trunc({Unit()}, {column}, {Zone()})",
                () => $"({column} {sign} interval '{Length()}')",
                () => $"({column} + cast({Bind(random.Next(Gen.Int[-3, 3]))}::text || ' days' as interval))",
                () => $"({column}::date {sign} 2)")();
        return random.OneIn(4) ? Of(outer) : outer;
    }

    private string Length() =>
        random.Pick("15 min", "5 hours", "1 day", "25 hours", "1 month", "-1 month 2 days 3 hours");

    private string Value(long? ordinal)
    {
        bool isUtc = timeline.DbType == NpgsqlDbType.TimestampTz == (IsSimple || !random.OneIn(6));
        object? value = ordinal is not long at ? null : timeline.DbType switch
        {
            NpgsqlDbType.Integer => (int)at,
            NpgsqlDbType.Bigint => at,
            NpgsqlDbType.Date when Math.Abs(at) < MostDays => new DateOnly(2000, 1, 1).AddDays((int)at),
            NpgsqlDbType.Date => at < 0 ? DateOnly.MinValue : DateOnly.MaxValue,
            _ => DateTime.SpecifyKind(Time(at), isUtc ? DateTimeKind.Utc : DateTimeKind.Unspecified),
        };

        return IsSimple || !random.OneIn(4) ? Bind(value) : value switch
        {
            null => "null",
            DateTime time => FormattableString.Invariant(
                $"'{time:yyyy-MM-dd HH:mm:ss.ffffff}{random.Pick("+00", "+00", "-05:30", "")}'"),
            DateOnly day => random.Pick(
                $"'{day:O}'", $"date '{day:O}'", $"timestamp '{day:O} 12:00'", $"timestamptz '{day:O} 01:00Z'"),
            _ => FormattableString.Invariant($"({value}{(random.OneIn(6) ? ".5" : "")})"),
        };
    }

    private DateTime Time(long ordinal) => ordinal switch
    {
        < EarliestTime => DateTime.MinValue,
        > LatestTime => DateTime.MaxValue,
        _ => new DateTime(2000, 1, 1).AddTicks(10 * ordinal + random.Next(Gen.Int[0, 9])),
    };

    private string Bind(object? value)
    {
        _parameters.Add(value is null ? timeline.Parameter(null) : new NpgsqlParameter { Value = value });
        _parameters[^1].ParameterName = IsPositional ? "" : $"p{_parameters.Count}";
        return IsPositional ? $"${_parameters.Count}" : $"@p{_parameters.Count}";
    }
}

internal static class Choices
{
    public static bool OneIn(this Seeded random, int odds) => random.Next(Gen.Int[1, odds]) == 1;

    public static T Pick<T>(this Seeded random, params T[] choices) =>
        choices[random.Next(Gen.Int[0, choices.Length - 1])];
}
