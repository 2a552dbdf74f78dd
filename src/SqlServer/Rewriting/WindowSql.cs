using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.SqlServer.Rewriting;

/// <summary>Writes one end of a statement's window as an ordinal, never narrower than its own condition.</summary>
/// <param name="text">The statement.</param>
/// <param name="bound">Either bound of the index, for its type.</param>
/// <param name="isTo">Whether it is the latest start, or else the earliest end.</param>
internal sealed class WindowSql(string text, ColumnDefinition bound, bool isTo)
{
    // Covers any rounding of a window's end to the column's scale.
    private const int RoundingSeconds = 2;
    private const int DaySeconds = 86_400, GreatestOffsetSeconds = 14 * 3600;

    /// <summary>Only rows whose bound is NULL reach this far.</summary>
    private string Tightest => Extreme(highest: !isTo);

    private string Loosest => Extreme(highest: isTo);

    /// <summary>The limit without the parts that cannot be written, which is only looser; null for no limit.</summary>
    public static Limit? Writable(Limit? limit) => limit switch
    {
        ComparisonLimit { TypedLike: [] } or NullBoundLimit => limit,
        ComparisonLimit { TypedLike: [Node subject] } when FollowsOneBound(subject) => limit,
        AllOf all when all.Parts.Select(Writable).OfType<Limit>().ToArray() is [_, ..] parts => new AllOf(parts),
        AnyOf any when Array.ConvertAll(any.Parts, Writable) is var parts && !parts.Contains(null) => new AnyOf(parts!),
        ConditionalLimit { Expected: Truth.True or Truth.False, Then: null } => limit,
        ConditionalLimit { Expected: Truth.True or Truth.False } conditional
            when Writable(conditional.Then) is { } then =>
            conditional with { Then = then },
        _ => null,
    };

    /// <param name="limit">What <see cref="Writable"/> gave.</param>
    public string Of(Limit? limit) => limit switch
    {
        null => Loosest,
        ComparisonLimit compared => $"isnull({Ordinal(compared)}, {(compared.IsOpenIfNull ? Loosest : Tightest)})",
        AllOf all => Pick(isTo ? "min" : "max", all.Parts),
        AnyOf any => Pick(isTo ? "max" : "min", Array.FindAll(any.Parts, part => part is not NullBoundLimit)),
        ConditionalLimit { Condition.Span: var place } conditional =>
            $"case when {(conditional.Expected == Truth.True ? "" : "not ")}({text[place]}) "
            + $"then {Of(conditional.Then)} else {Tightest} end",
        _ => Tightest,
    };

    /// <summary>Whether it is a bound under casts, and under defaults that name no column.</summary>
    private static bool FollowsOneBound(Node subject) => subject.Kind == NodeKind.Column
        || (subject.Kind is NodeKind.Cast or NodeKind.Call && FollowsOneBound(subject[0])
            && !subject.Children[1..].Any(other => other.Any(node => node.Kind == NodeKind.Column)));

    private static IEnumerable<Node> Defaults(Node? subject) =>
        subject is { Children: [Node inner, .. Node[] others] } ? Defaults(inner).Concat(others) : [];

    private string Extreme(bool highest)
    {
        long ordinal = !TickOrdinals.Supports(bound.Kind) ? highest ? long.MaxValue : long.MinValue
            : highest ? DateTime.MaxValue.Ticks / TickOrdinals.GetTicksPerOrdinal(bound.Kind)
            : 0;
        return FormattableString.Invariant($"convert(bigint, {ordinal})");
    }

    /// <summary>GREATEST and LEAST need SQL Server 2022.</summary>
    private string Pick(string aggregate, Limit[] parts) => parts.Select(Of).Distinct().ToArray() switch
    {
        [] => Tightest,
        [string only] => only,
        string[] each => $"(select {aggregate}(temporalsql_limit.n) "
            + $"from (values ({string.Join("), (", each)})) temporalsql_limit (n))",
    };

    private string Ordinal(ComparisonLimit limit)
    {
        Node? subject = limit.TypedLike.FirstOrDefault();
        if (!TickOrdinals.Supports(bound.Kind))
        {
            // What coalesce gives the bound may widen the comparison's type.
            return Defaults(subject)
                .Aggregate(Whole(limit.Value), (value, other) => $"iif(1 = 1, {value}, {Whole(other)})");
        }

        // IIF gives the value the type that the comparison gives it.
        string typed = $"iif(1 = 1, {text[limit.Value.Span]}, {OfItsType(subject)})";
        string utc = $"switchoffset(convert(datetimeoffset(7), {typed}), 0)";
        string elapsed = $"datediff_big(second, convert(datetime2, '00010101', 112), convert(datetime2(7), {utc}))";
        string seconds = FormattableString.Invariant($"({elapsed} {(isTo ? '+' : '-')} {Slack(limit.Term)})");
        return bound.Kind == ValueKind.Day ? $"{seconds} / {DaySeconds}" : $"{seconds} * 10000000";
    }

    /// <summary>The expression with NULL in place of the bound.</summary>
    private string OfItsType(Node? subject) => subject switch
    {
        { Kind: NodeKind.Cast } => $"convert({subject.Text}, null)",
        { Kind: NodeKind.Call } =>
            $"coalesce({OfItsType(subject[0])}, {string.Join(", ", subject.Children[1..].Select(n => text[n.Span]))})",
        _ => $"convert({bound.TypeName}, null)",
    };

    /// <summary>
    /// The seconds by which the bound may lie beyond a limit on the term. A cast to a date takes off the time of day,
    /// and one from a datetimeoffset keeps its local clock.
    /// </summary>
    private int Slack(MonotonicExpression term) => term.Inner is not { } inner ? RoundingSeconds : Slack(inner)
        + (isTo && term.Kind == ValueKind.Day && inner.Kind != ValueKind.Day ? DaySeconds : 0)
        + (inner.Kind == ValueKind.UtcTicks && term.Kind != ValueKind.UtcTicks ? GreatestOffsetSeconds : 0);

    /// <summary>
    /// A literal past int is a decimal. Otherwise | takes only integers: a float would be compared with a rounded
    /// column, so the server must refuse it.
    /// </summary>
    private string Whole(Node node)
    {
        Node unsigned = node is { Kind: NodeKind.Operator, Text: "-", Children: [Node only] } ? only : node;
        return unsigned.Kind == NodeKind.Number && long.TryParse(unsigned.Text, out _)
            ? $"convert(bigint, {text[node.Span]})"
            : $"(({text[node.Span]}) | convert(bigint, 0))";
    }
}
