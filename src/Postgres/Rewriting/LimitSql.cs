using System.Text;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// Writes one end of a window in the type of the index's bounds, never narrower than the statement's own comparisons.
/// The types of the statement's values are not known here, so the server's overloads resolve them, and it refuses a
/// type for which none is right.
/// </summary>
/// <param name="window">The window.</param>
/// <param name="isUpper">True for the latest start, and false for the earliest end.</param>
internal sealed class LimitSql(TimeWindow window, bool isUpper)
{
    private readonly PeriodColumns _period = window.Source.Period;
    private readonly SqlSource _text = window.Source.Relation.Block.Source;
    private readonly string _upperEnd = isUpper ? "true" : "false";

    private ValueKind Kind => _period.Start.Kind;

    /// <summary>The type of the limits.</summary>
    private string Type => Sql.ArgumentType(_period.Start);

    private string Loosest => WriteExtreme(highest: isUpper);

    /// <summary>False for a range index, which is also used where TemporalSql is not installed.</summary>
    private bool UsesRoutines => window.Source.Index.InvertsFunctions;

    public static (string From, string To) WriteLimits(TimeWindow window) =>
        (new LimitSql(window, isUpper: false).Write(), new LimitSql(window, isUpper: true).Write());

    private string Write() => Write(isUpper ? window.To : window.From);

    private string Write(Limit? limit) => limit switch
    {
        null => Loosest,
        NullBoundLimit => WriteExtreme(highest: !isUpper),
        AllOf all => WriteExtremum(all.Parts, greatest: !isUpper),
        AnyOf any => WriteAnyOf(any.Parts),
        ConditionalLimit conditional => $"case when {WriteCondition(conditional)} then {Write(conditional.Then)} end",
        ComparisonLimit compared =>
            compared.IsOpenIfNull ? $"coalesce({WriteComparison(compared)}, {Loosest})" : WriteComparison(compared),
        OverlapsLimit pair => ToBound(WriteOverlaps(pair)),
        _ => throw new ArgumentOutOfRangeException(nameof(limit), limit, "This kind of limit has no SQL."),
    };

    /// <summary>Both pass over a NULL, which is right for OR and only looser for AND.</summary>
    private string WriteExtremum(Limit[] parts, bool greatest) => parts switch
    {
        [] => $"null::{Type}",
        [Limit only] => Write(only),
        _ => $"{(greatest ? "greatest" : "least")}({string.Join(", ", parts.Select(Write))})",
    };

    /// <summary>
    /// In "@text = '' or s &lt; @text::date" the first part keeps the second from failing, so it comes first.
    /// </summary>
    private string WriteAnyOf(Limit[] parts)
    {
        ILookup<bool, Limit> liftsLimit = parts.ToLookup(part => part is ConditionalLimit { Then: null });
        string rest = WriteExtremum([.. liftsLimit[false]], greatest: isUpper);
        IEnumerable<string> lifting = liftsLimit[true].Cast<ConditionalLimit>().Select(WriteCondition);
        return liftsLimit[true].Any()
            ? $"case when {string.Join(" or ", lifting)} then {Loosest} else {rest} end"
            : rest;
    }

    private string WriteCondition(ConditionalLimit conditional) =>
        Copy(conditional.Condition) + conditional.Expected switch
        {
            Truth.True => "",
            Truth.False => " is false",
            Truth.NotTrue => " is not true",
            _ => " is not false",
        };

    private string WriteComparison(ComparisonLimit compared)
    {
        string value = Copy(compared.Value);
        if (compared.RangeType is { } range)
        {
            string cast = compared.Value.Kind == NodeKind.String ? $"::{range}" : "";
            value = $"temporalsql._edge({value}{cast}, {_upperEnd})";
        }

        MonotonicExpression term = compared.Term;
        string limit = Kind switch
        {
            // A time is compared with an interval too, and a cidr with any inet, though CASE would not pair them.
            ValueKind.Time or ValueKind.Address when compared.Value.Kind == NodeKind.String => $"{value}::{Type}",
            ValueKind.Time or ValueKind.Address => value,
            _ => CoerceLike(value, compared.TypedLike),
        };
        if (!term.IsPlain && term.Kind is ValueKind.Date or ValueKind.Timestamp)
        {
            limit = $"temporalsql._within_calendar({ToLocalTime(limit)}, {_upperEnd})";
        }

        for (; term.Inner is not null; term = term.Inner)
        {
            limit = Invert(term, limit);
        }

        limit = ToBound(limit);

        // The index holds a range's first value, which for one that excludes its start is a microsecond past lower().
        bool isLower = _period.Range is not null && compared.RangeType is null && term.IsStart && isUpper;
        limit = isLower && UsesRoutines && Kind is ValueKind.Timestamp or ValueKind.TimestampTz
            ? $"coalesce(temporalsql._next({limit}), {Loosest})"
            : limit;

        // A subquery is evaluated once, where a stable function or operator would be for each row that is tested.
        bool isImmutable = compared.Term.IsPlain
            && !compared.Value.Any(node => node.Kind is NodeKind.Call or NodeKind.Operator);
        return isImmutable || window.IsCorrelated ? limit : $"(select {limit})";
    }

    /// <summary>A limit on a term, as one on the term inside it.</summary>
    private string Invert(MonotonicExpression term, string limit)
    {
        ValueKind inner = term.Inner!.Kind;
        string AddUnit(string clock, string length) =>
            isUpper ? $"temporalsql._without_margin({clock}, interval '-{length}', true)" : clock;

        return term.Function switch
        {
            MonotonicFunction.Coalesce => limit,
            MonotonicFunction.Plus or MonotonicFunction.Minus when !Ordinals.HasInfinities(inner) =>
                $"(pg_catalog.numeric_uplus({limit}) "
                    + $"{(term.Function == MonotonicFunction.Plus ? '-' : '+')} {Copy(term.Argument!)})",
            MonotonicFunction.Plus or MonotonicFunction.Minus =>
                $"temporalsql._without_margin({limit}, {WriteMargin(term)}, {_upperEnd})",
            MonotonicFunction.Cast when !Ordinals.HasInfinities(inner) => limit,
            MonotonicFunction.Cast when term.Kind == ValueKind.TimestampTz => FromInstant(limit, inner),
            MonotonicFunction.Cast when term.Kind == ValueKind.Date && inner != ValueKind.Date =>
                FromLocalTime(AddUnit(limit, "1 day"), inner),
            MonotonicFunction.Cast => FromLocalTime(limit, inner),
            MonotonicFunction.Zone when term.Kind == ValueKind.TimestampTz => ToLocalTime(limit, term.Argument),
            MonotonicFunction.Zone => FromInstant(ToInstant(limit, term.Argument), inner),
            _ when term.Kind == ValueKind.Timestamp => AddUnit(limit, term.Unit!),
            _ => FromInstant(ToInstant(AddUnit(ToLocalTime(limit, term.Argument), term.Unit!), term.Argument), inner),
        };
    }

    private string WriteMargin(MonotonicExpression term)
    {
        string sign = term.Function == MonotonicFunction.Minus ? "-" : "";
        string cast = term.Argument!.Kind == NodeKind.String ? "::interval" : "";
        return $"{sign}{Copy(term.Argument)}{cast}";
    }

    private string FromInstant(string limit, ValueKind kind) =>
        kind == ValueKind.TimestampTz ? limit : ToLocalTime(limit);

    private string FromLocalTime(string limit, ValueKind kind) =>
        kind == ValueKind.TimestampTz ? ToInstant(limit, null) : limit;

    private string ToLocalTime(string limit, Node? zone = null) =>
        $"temporalsql._wall_clock({limit}, {(zone is null ? "" : $"{Copy(zone)}, ")}{_upperEnd})";

    private string ToInstant(string limit, Node? zone) =>
        $"temporalsql._instant({limit}, {(zone is null ? "" : $"{Copy(zone)}, ")}{_upperEnd})";

    /// <summary>
    /// These take no wider type: a float would be compared with a rounded column, so the server must refuse it.
    /// </summary>
    private string ToBound(string limit) => Kind switch
    {
        ValueKind.TimestampTz => limit,
        ValueKind.Timestamp or ValueKind.Date when UsesRoutines => $"{ToLocalTime(limit)}::{Type}",

        // No clock change has moved local time by more than a day.
        ValueKind.Timestamp or ValueKind.Date =>
            $"(case when pg_catalog.pg_typeof({limit}) = 'timestamptz'::pg_catalog.regtype "
            + $"then ({limit})::timestamp {(isUpper ? '+' : '-')} interval '2 days' "
            + $"else ({limit})::timestamp end)::{Type}",
        ValueKind.Time => $"temporalsql._time_of_day({limit})",
        ValueKind.Address => $"({limit})::inet",
        ValueKind.Double => $"pg_catalog.float8up({limit})",
        ValueKind.Decimal => $"pg_catalog.numeric_uplus({limit})",
        _ when UsesRoutines => $"temporalsql._whole_number({limit}, {_upperEnd})",
        _ => $"pg_catalog.floor(pg_catalog.numeric_uplus({limit}))",
    };

    /// <summary>
    /// OVERLAPS gives all four values one type before it adds a length, and takes dates for either kind of timestamp.
    /// </summary>
    private string WriteOverlaps(OverlapsLimit pair)
    {
        string first = CoerceLike(Copy(pair.First), []), second = Copy(pair.Second);
        string[] starts = Kind == ValueKind.Date ? [first, $"({first})::timestamptz"] : [first];
        IEnumerable<string> ends = pair.Second.IsInterval ? starts.Select(start => $"{start} + {second}")
            : pair.Second.Kind == NodeKind.Parameter && UsesRoutines
                ? starts.Select(start => $"temporalsql._period_end({start}, {second})")
                : [second];
        return $"{(isUpper ? "greatest" : "least")}({string.Join(", ", starts.Concat(ends))})";
    }

    /// <summary>
    /// Gives a value the type that its comparison gives it. The planner drops the branch that is never taken.
    /// </summary>
    private string CoerceLike(string value, Node[] others) => others.Select(WriteWithNullBounds)
        .DefaultIfEmpty($"null::{_period.Start.TypeName}")
        .Aggregate(value, (typed, other) => $"case when true then {typed} else {other} end");

    private string WriteWithNullBounds(Node node)
    {
        StringBuilder result = new();
        int at = node.Span.Start.Value;
        IEnumerable<Node> bounds = node.SelfAndDescendants().Where(window.Source.IsBound);
        foreach (Node bound in bounds.OrderBy(bound => bound.Span.Start.Value))
        {
            string type = (_period.Range ?? _period.Start).TypeName;
            result.Append(_text[at..bound.Span.Start.Value]).Append("(null::").Append(type).Append(')');
            at = bound.Span.End.Value;
        }

        return result.Append(_text[at..node.Span.End.Value]).ToString();
    }

    private string Copy(Node node) => $"({_text[node.Span]})";

    private string WriteExtreme(bool highest) => Kind switch
    {
        _ when Ordinals.IsInteger(Kind) => highest ? "'9223372036854775807'" : "'-9223372036854775808'",
        ValueKind.Time => highest ? "'24:00'" : "'00:00'",
        ValueKind.Address => highest ? "'ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff'" : "'0.0.0.0/0'",
        ValueKind.Double or ValueKind.Decimal when highest => "'NaN'",
        _ => highest ? "'infinity'" : "'-infinity'",
    } + $"::{Type}";
}
