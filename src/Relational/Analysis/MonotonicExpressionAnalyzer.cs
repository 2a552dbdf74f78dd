using System.Collections.Frozen;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Analysis;

/// <summary>Reads an expression as a chain of functions over one of a table's bounds.</summary>
internal sealed class MonotonicExpressionAnalyzer(
    PeriodSource source, StabilityAnalyzer stability, Func<string, ValueKind> getKind)
{
    // The most that date_trunc takes off, for each unit.
    private static readonly FrozenDictionary<string, string> Units = new Dictionary<string, string>
    {
        ["milliseconds"] = "1 millisecond",
        ["second"] = "1 second",
        ["minute"] = "1 minute",
        ["hour"] = "1 hour",
        ["day"] = "1 day",
        ["week"] = "7 days",
        ["month"] = "31 days",
        ["quarter"] = "92 days",
        ["year"] = "366 days",
    }.ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    private PeriodColumns Period => source.Period;

    /// <summary>
    /// Null unless a limit on the expression, from above or else from below, is such a limit on a bound.
    /// </summary>
    public MonotonicExpression? Analyze(Node node, bool isUpper)
    {
        MonotonicExpression? term = Read(node, isUpper);
        return term is { IsPlain: false } && !source.Index.InvertsFunctions ? null : term;
    }

    /// <summary>One of the two bounds, with no function applied.</summary>
    public MonotonicExpression CreateBound(bool isStart) => new(MonotonicFunction.Bound, Period.Start.Kind, isStart);

    private static bool IsCalendar(ValueKind kind) => Ordinals.HasInfinities(kind);

    private MonotonicExpression? Read(Node node, bool isUpper)
    {
        // What follows a function is known only if the type of its argument is.
        MonotonicExpression? ReadTyped(Node inner) => Read(inner, isUpper) is { MayBeWider: false } term ? term : null;

        return node switch
        {
            { Kind: NodeKind.Column } when Period.Range is null && source.IsBound(node) =>
                CreateBound(source.Is(node, Period.Start)),
            { Kind: NodeKind.Call, Text: "lower" or "upper", Children: [Node range] }
                when Period.Range is not null && source.IsBound(range) => CreateBound(node.Text == "lower"),

            // greatest(s, x) is at least s, so only a limit from above carries over. With least it is the reverse.
            { Kind: NodeKind.Call, Text: "coalesce", Children: [Node first, ..] } =>
                ApplyCoalesce(node, [first], isUpper),
            { Kind: NodeKind.Call, Text: "greatest" } when isUpper => ApplyCoalesce(node, node.Children, isUpper),
            { Kind: NodeKind.Call, Text: "least" } when !isUpper => ApplyCoalesce(node, node.Children, isUpper),

            { Kind: NodeKind.Cast } => ApplyCast(ReadTyped(node[0]), getKind(node.Text)),
            { Kind: NodeKind.Call, Text: "date", Children: [Node time] } => ApplyCast(ReadTyped(time), ValueKind.Date),
            { Kind: NodeKind.Call, Text: "timezone", Children: [Node zone, Node time] } =>
                ApplyZone(ReadTyped(time), zone),
            { Kind: NodeKind.Call, Text: "date_trunc", Children: [Node unit, Node time, .. Node[] zone] } =>
                ApplyTruncation(ReadTyped(time), unit, zone.FirstOrDefault()),
            { Kind: NodeKind.Operator, Text: "+", Children: [Node left, Node right] } =>
                ApplyOffset(ReadTyped(left), MonotonicFunction.Plus, right)
                    ?? ApplyOffset(ReadTyped(right), MonotonicFunction.Plus, left),
            { Kind: NodeKind.Operator, Text: "-", Children: [Node left, Node right] } =>
                ApplyOffset(ReadTyped(left), MonotonicFunction.Minus, right),
            _ => null,
        };
    }

    private MonotonicExpression? ApplyCoalesce(Node call, Node[] candidates, bool isUpper)
    {
        foreach (Node candidate in stability.IsStable(call) ? candidates : [])
        {
            // A NULL bound is open, so it meets a limit on the start from above and one on the end from below.
            if (Read(candidate, isUpper) is { } inner && inner.IsStart == isUpper)
            {
                bool KeepsType(Node other) => other == candidate || other.Kind == NodeKind.String
                    || (other.Kind == NodeKind.Cast && getKind(other.Text) == inner.Kind);
                bool widens = inner.Kind != ValueKind.TimestampTz && !Array.TrueForAll(call.Children, KeepsType);
                return new(MonotonicFunction.Coalesce, inner.Kind, inner.IsStart, inner)
                {
                    MayBeWider = inner.MayBeWider || widens,
                };
            }
        }

        return null;
    }

    private static MonotonicExpression? ApplyCast(MonotonicExpression? inner, ValueKind kind)
    {
        bool keepsOrder = inner is not null && ((IsCalendar(inner.Kind) && IsCalendar(kind))
            || (TickOrdinals.Supports(inner.Kind) && TickOrdinals.Supports(kind))
            || (Ordinals.IsInteger(inner.Kind) && (Ordinals.IsInteger(kind) || kind == ValueKind.Decimal)));
        return keepsOrder ? new(MonotonicFunction.Cast, kind, inner!.IsStart, inner) : null;
    }

    private MonotonicExpression? ApplyZone(MonotonicExpression? inner, Node zone)
    {
        if (inner is null || !IsCalendar(inner.Kind) || !stability.CanCopy(zone))
        {
            return null;
        }

        ValueKind kind = inner.Kind == ValueKind.Timestamp ? ValueKind.TimestampTz : ValueKind.Timestamp;
        return new(MonotonicFunction.Zone, kind, inner.IsStart, inner) { Argument = zone };
    }

    private MonotonicExpression? ApplyTruncation(MonotonicExpression? inner, Node unit, Node? zone)
    {
        if (inner is null || !IsCalendar(inner.Kind) || (zone is not null && !stability.CanCopy(zone))
            || unit.Kind != NodeKind.String || !Units.TryGetValue(unit.Text, out string? length))
        {
            return null;
        }

        ValueKind kind = inner.Kind == ValueKind.Timestamp && zone is null ? inner.Kind : ValueKind.TimestampTz;
        return new(MonotonicFunction.Truncate, kind, inner.IsStart, inner) { Unit = length, Argument = zone };
    }

    private MonotonicExpression? ApplyOffset(MonotonicExpression? inner, MonotonicFunction step, Node margin)
    {
        // A time less a time is a length, which says nothing of where the row lies.
        bool isTime = margin.Kind == NodeKind.Cast && IsCalendar(getKind(margin.Text));
        if (inner is null || isTime || !stability.CanCopy(margin))
        {
            return null;
        }

        MonotonicExpression shifted = new(step, inner.Kind, inner.IsStart, inner) { Argument = margin };
        return inner.Kind switch
        {
            ValueKind.Date when margin.IsInterval => shifted with { Kind = ValueKind.Timestamp },
            ValueKind.Date => shifted with { MayBeWider = margin.Kind != NodeKind.Number },
            ValueKind.Timestamp or ValueKind.TimestampTz => shifted,
            ValueKind.Int16 or ValueKind.Int32 or ValueKind.Int64 => shifted with { MayBeWider = true },

            // An infinite margin cannot be subtracted again, and a float's is rounded.
            ValueKind.Decimal when margin.Kind == NodeKind.Number => shifted,
            _ => null,
        };
    }
}
