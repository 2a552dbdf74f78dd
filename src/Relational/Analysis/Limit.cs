using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>
/// One end of the window that a condition implies: the latest start or the earliest end of any row that passes. It is
/// an expression that the server evaluates, in which NULL means that no row passes.
/// </summary>
internal abstract record Limit
{
    /// <summary>The limit of a condition that is never true.</summary>
    public static Limit NoRow { get; } = new AnyOf([]);

    public IEnumerable<Limit> GetSubtree() => (this switch
    {
        AllOf all => all.Parts,
        AnyOf any => any.Parts,
        ConditionalLimit { Then: { } then } => [then],
        _ => [],
    }).SelectMany(part => part.GetSubtree()).Prepend(this);

    /// <summary>The statement's expressions that this limit copies.</summary>
    public IEnumerable<Node> GetCopiedNodes() => GetSubtree().SelectMany(part => part switch
    {
        ComparisonLimit compared => [compared.Value, .. GetArguments(compared.Term)],
        OverlapsLimit pair => [pair.First, pair.Second],
        ConditionalLimit conditional => new[] { conditional.Condition },
        _ => [],
    });

    private static IEnumerable<Node> GetArguments(MonotonicExpression? term)
    {
        for (; term is not null; term = term.Inner)
        {
            if (term.Argument is { } argument)
            {
                yield return argument;
            }
        }
    }
}

/// <summary>A value that a term is compared with.</summary>
/// <param name="Value">An expression that does not depend on the row.</param>
/// <param name="Term">What it limits.</param>
/// <param name="TypedLike">The expressions whose types the value takes on, one after the other.</param>
internal sealed record ComparisonLimit(Node Value, MonotonicExpression Term, Node[] TypedLike) : Limit
{
    /// <summary>Whether a NULL value lets every row pass, instead of none.</summary>
    public bool IsOpenIfNull { get; init; }

    /// <summary>Whether a row whose term equals the value fails the comparison.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Set if the row is a range of this type. The value may then be a range too, whose end counts.</summary>
    public string? RangeType { get; init; }
}

/// <summary>The lesser or the greater end of the pair that OVERLAPS compares a row with.</summary>
/// <param name="First">The pair's start.</param>
/// <param name="Second">Its end or its length.</param>
internal sealed record OverlapsLimit(Node First, Node Second) : Limit;

/// <summary>Only rows whose bound is NULL pass.</summary>
internal sealed record NullBoundLimit : Limit;

/// <summary>Every part holds, so the tightest counts.</summary>
internal sealed record AllOf(Limit[] Parts) : Limit;

/// <summary>Some part holds, so the loosest counts.</summary>
internal sealed record AnyOf(Limit[] Parts) : Limit;

/// <summary>No row passes unless a condition that does not depend on the row has a certain outcome.</summary>
/// <param name="Condition">Such as <c>@to is null</c>.</param>
/// <param name="Expected">Its required outcomes.</param>
/// <param name="Then">The limit if it has; null for none.</param>
internal sealed record ConditionalLimit(Node Condition, Truth Expected, Limit? Then) : Limit;

/// <summary>The outcomes of a condition, of which SQL has three.</summary>
[Flags]
internal enum Truth
{
    True = 1,
    False = 2,
    Unknown = 4,
    NotTrue = False | Unknown,
    NotFalse = True | Unknown,
}
