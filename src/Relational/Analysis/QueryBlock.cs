using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>A column of a block's result.</summary>
/// <param name="Name">Null if the database derives it in a way that is not modelled.</param>
/// <param name="Expression">Null for a column of a star.</param>
/// <param name="Origin">The input column that it passes on unchanged, if any.</param>
internal sealed record OutputColumn(string? Name, Node? Expression, (RelationNode Relation, string Column)? Origin);

/// <summary>
/// One SELECT, set operation or write, as a name scope and a subtree of the plan. Only the binder changes it.
/// </summary>
internal sealed class QueryBlock(SqlSource source, SelectBlock syntax)
{
    public SqlSource Source => source;

    public SelectBlock Syntax => syntax;

    /// <summary>The items of FROM in the order of the text.</summary>
    public List<RelationNode> Relations { get; } = [];

    /// <summary>The queries that a set operation combines or an INSERT reads.</summary>
    public List<QueryBlock> Branches { get; } = [];

    /// <summary>The joins of FROM, below WHERE.</summary>
    public PlanNode? From { get; set; }

    public PlanNode Root { get; set; } = null!;

    /// <summary>Null if a star covers a relation with unknown columns.</summary>
    public IReadOnlyList<OutputColumn>? Columns { get; set; }

    public IEnumerable<JoinNode> Joins => From?.GetSubtree().OfType<JoinNode>() ?? [];

    /// <summary>GROUP BY, or the aggregation of all rows; null if there is neither.</summary>
    public AggregateNode? Grouping =>
        Root.GetSubtree().OfType<AggregateNode>().FirstOrDefault(node => node.Inputs[0] is not ProjectNode);

    public bool HasWindowCalls =>
        BlockBuilder.GetExpressions(this).Any(expression => expression.Any(node => node.Call?.Window is not null));

    /// <summary>
    /// Whether it is no more than a SELECT of outputs from one table, with WHERE, ORDER BY, LIMIT and OFFSET.
    /// </summary>
    public bool IsPlainSelect => Relations is [ScanNode { Reference.SystemTime: null }] && syntax is
    {
        CommonTables: [], GroupBy: [], Having: null, IsDistinct: false, DistinctOn: [], HasTies: false, Writes: false,
        HasOpaqueClause: false,
    };

    /// <summary>The joins above a relation, from the nearest up, each with whether it is in the left input.</summary>
    public IEnumerable<(JoinNode Join, bool IsLeft)> GetJoinsAbove(RelationNode relation) => Joins
        .Where(join => join.GetSubtree().Contains(relation))
        .Select(join => (join, join.Left.GetSubtree().Contains(relation)))
        .Reverse();

    /// <summary>Whether an outer join can replace a relation's row by NULLs before WHERE reads it.</summary>
    public bool IsNullable(RelationNode relation) => GetJoinsAbove(relation).Any(AddsNulls);

    /// <summary>
    /// The joins that discard a relation's row unless it meets their condition, and never read it replaced by NULLs.
    /// </summary>
    public IEnumerable<JoinNode> GetFilteringJoins(RelationNode relation)
    {
        foreach ((JoinNode Join, bool IsLeft) step in GetJoinsAbove(relation))
        {
            JoinKind kind = step.Join.Clause!.Kind;
            if (kind == JoinKind.Inner || (kind != JoinKind.Full && AddsNulls(step)))
            {
                yield return step.Join;
            }

            if (AddsNulls(step))
            {
                yield break;
            }
        }
    }

    /// <summary>
    /// The ON and WHERE conditions that filter a relation, innermost first. A row that fails one, for given rows of the
    /// other relations, can be left out of the scan.
    /// </summary>
    public IEnumerable<Node> GetFilters(RelationNode relation) => GetFilteringJoins(relation)
        .Select(join => join.Clause!.Condition)
        .Append(IsNullable(relation) ? null : syntax.Where)
        .OfType<Node>();

    /// <summary>The conjuncts of <see cref="GetFilters"/> that reference the relation.</summary>
    public Node[] GetFilterConjuncts(RelationNode relation) =>
    [
        .. GetFilters(relation)
            .SelectMany(filter => filter.Conjuncts())
            .Where(conjunct => source.DependsOn(conjunct, relation)),
    ];

    private static bool AddsNulls((JoinNode Join, bool IsLeft) step) => step.Join.Clause!.Kind switch
    {
        JoinKind.Left => !step.IsLeft,
        JoinKind.Right => step.IsLeft,
        JoinKind.Full => true,
        _ => false,
    };
}
