using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Analysis;

/// <summary>A function that keeps a bound's order, or does so within a bounded error.</summary>
internal enum MonotonicFunction
{
    /// <summary>The bound itself, or lower() or upper() of a range column.</summary>
    Bound,

    /// <summary>coalesce, greatest or least: the bound or something beyond it, and anything if it is NULL.</summary>
    Coalesce,

    Cast,

    /// <summary>date_trunc to the term's unit, in the zone that is its argument or else the session's.</summary>
    Truncate,

    /// <summary>AT TIME ZONE the term's argument.</summary>
    Zone,

    Plus,
    Minus,
}

/// <summary>
/// An expression that follows one of a row's bounds, such as <c>(admitted - interval '1 hour')::date</c>.
/// </summary>
/// <param name="Function">Its outermost function.</param>
/// <param name="Kind">Its type.</param>
/// <param name="IsStart">Whether the bound is the start, or else the end.</param>
/// <param name="Inner">What the function is applied to; null for the bound itself.</param>
internal sealed record MonotonicExpression(
    MonotonicFunction Function, ValueKind Kind, bool IsStart, MonotonicExpression? Inner = null)
{
    /// <summary>The margin or the time zone.</summary>
    public Node? Argument { get; init; }

    /// <summary>The most that a truncation subtracts, as an interval.</summary>
    public string? Unit { get; init; }

    /// <summary>Whether the server may give it a wider type than <see cref="Kind"/>.</summary>
    public bool MayBeWider { get; init; }

    /// <summary>Whether it has a value where the bound is NULL.</summary>
    public bool HidesNull => Function == MonotonicFunction.Coalesce || Inner?.HidesNull == true;

    /// <summary>Whether a limit on it is a limit on the bound itself.</summary>
    public bool IsPlain =>
        Function == MonotonicFunction.Bound || (Function == MonotonicFunction.Coalesce && Inner!.IsPlain);
}
