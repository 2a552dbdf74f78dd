using System.Collections.Frozen;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>
/// Finds the expressions that can be evaluated a second time with the same result and no side effect.
/// </summary>
/// <param name="plan">The statement.</param>
internal sealed class StabilityAnalyzer(LogicalPlan plan)
{
    public static readonly FrozenSet<string> RangeTypes =
        FrozenSet.ToFrozenSet(["tstzrange", "tsrange", "daterange", "int4range", "int8range"]);

    // Built-ins that give one value for the same arguments throughout a statement.
    private static readonly FrozenSet<string> StableFunctions = FrozenSet.ToFrozenSet(
    [
        "now", "current_timestamp", "current_date", "localtimestamp", "transaction_timestamp", "statement_timestamp",
        "timezone", "date_trunc", "date_bin", "date_part", "date", "make_date", "make_interval", "make_timestamp",
        "make_timestamptz", "to_date", "to_timestamp", "coalesce", "nullif", "least", "greatest", "lower", "upper",
        "lower_inf", "upper_inf", "abs", "floor", "ceil", "round", "localtime", "make_time", "inet", "network",
        "broadcast", "set_masklen", .. RangeTypes,
    ]);

    private static readonly FrozenSet<string> StableOperators =
        FrozenSet.ToFrozenSet(["+", "-", "*", "/", "%", "||", "=", "<>", "<", "<=", ">", ">="]);

    /// <summary>Whether <see cref="CanCopy"/> accepts a column reference. By default it accepts none.</summary>
    public Func<Node, bool> AcceptsColumn { get; init; } = _ => false;

    /// <summary>Whether the user's IMMUTABLE and STABLE functions count as stable.</summary>
    public bool AcceptsUserFunctions { get; init; }

    /// <summary>Whether an expression is stable, and references only accepted columns.</summary>
    public bool CanCopy(Node node) => IsStable(node) && GetColumns(node).All(AcceptsColumn);

    /// <summary>The column references of an expression, with the outer references of its subqueries.</summary>
    public IEnumerable<Node> GetColumns(Node node) => node.SelfAndDescendants().SelectMany(part => part switch
    {
        { Kind: NodeKind.Column } => [part],
        { Query: { } query } => plan.Blocks.Where(block => block.Syntax == query).Take(1)
            .SelectMany(block => block.Source.GetFreeUses(part.Span))
            .Where(use => use.Relation is not null)
            .Select(use => use.Node),
        _ => [],
    });

    public bool IsStable(Node node) => Array.TrueForAll(node.Children, IsStable) && node switch
    {
        { Call: { HasModifiers: false, Filter: null, Window: null } call }
            when AcceptsUserFunctions && plan.IsStableFunction(new(call.Schema, call.Name)) => true,
        { Kind: NodeKind.Call } => StableFunctions.Contains(node.Text),
        { Kind: NodeKind.Operator } => StableOperators.Contains(node.Text),
        { Kind: NodeKind.Subquery } => plan.IsReadOnly,
        { Kind: NodeKind.Other or NodeKind.Star or NodeKind.Row } => false,
        _ => true,
    };
}
