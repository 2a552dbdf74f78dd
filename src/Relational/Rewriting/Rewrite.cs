using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Relational.Rewriting;

internal enum RewriteKind
{
    /// <summary>
    /// Changes how relations are joined or aggregated. Only a statement with no side effects gets one.
    /// </summary>
    Restructure,

    /// <summary>Reads one relation's window by a fixed plan. Never for rows that are changed or locked.</summary>
    Probe,

    /// <summary>A probe inside a function that keeps its plan, for sessions in which nothing is prepared.</summary>
    FunctionProbe,

    /// <summary>Adds a condition that the server may use or ignore.</summary>
    Condition,
}

/// <summary>One rule's change to how one relation is read. Rewrites of different relations can be combined.</summary>
/// <param name="Relation">The relation.</param>
/// <param name="Kind">Decides what it is combined with, and how the server plans it.</param>
/// <param name="Form">Tells a rule's alternatives apart, in Explain and in measured times.</param>
/// <param name="Apply">Makes the edits. It can be called several times, on several threads.</param>
internal sealed record Rewrite(RelationNode Relation, RewriteKind Kind, string Form, Action<StatementEditor> Apply)
{
    /// <summary>The name of the rule's class.</summary>
    public string Rule { get; init; } = "";

    /// <summary>
    /// The temporal or range index that it is meant to read; null if the server chooses the access path.
    /// </summary>
    public IndexIdentity? Index { get; init; }

    /// <summary>The window that it serves, whose size decides whether it is worth trying.</summary>
    public TimeWindow? Window { get; init; }

    public JoinOrder JoinOrder { get; init; } = JoinOrder.Any;

    /// <summary>
    /// A query that reads nothing, and fails if the added text would; null if only the whole can tell.
    /// </summary>
    public string? Check { get; init; }

    /// <summary>
    /// Whether the relation loses columns, so that its block's other relations cannot be probed from it.
    /// </summary>
    public bool HidesColumns { get; init; }

    /// <summary>Whether another rule's rewrite is expected to be faster, and is tried first.</summary>
    public bool IsFallback { get; init; }

    public bool ConflictsWith(Rewrite other) => Relation == other.Relation || JoinOrder.ConflictsWith(other.JoinOrder)
        || MayReadHiddenColumns(other) || other.MayReadHiddenColumns(this);

    private bool MayReadHiddenColumns(Rewrite other) => other.HidesColumns && other.Relation.Block == Relation.Block
        && (JoinOrder.IsLateral || Window is { IsCorrelated: true });
}
