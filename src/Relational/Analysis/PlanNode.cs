using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>
/// An operator of a <see cref="LogicalPlan"/>. Its expressions are syntax nodes of its block's source.
/// </summary>
internal abstract class PlanNode(QueryBlock block, params PlanNode[] inputs)
{
    public QueryBlock Block => block;

    public IReadOnlyList<PlanNode> Inputs => inputs;

    /// <summary>This node and those below it in the same block.</summary>
    public IEnumerable<PlanNode> GetSubtree() =>
        inputs.Where(input => input.Block == block).SelectMany(input => input.GetSubtree()).Prepend(this);
}

internal sealed class FilterNode(PlanNode input, Node[] conjuncts) : PlanNode(input.Block, input)
{
    public Node[] Conjuncts => conjuncts;
}

/// <summary>Computes the block's outputs, with any window functions.</summary>
internal sealed class ProjectNode(PlanNode input) : PlanNode(input.Block, input);

/// <summary>A join. The right input of a semi or an anti join may be the root of a subquery's block.</summary>
internal sealed class JoinNode(JoinKind kind, PlanNode left, PlanNode right, JoinClause? clause)
    : PlanNode(left.Block, left, right)
{
    public JoinKind Kind => kind;

    public PlanNode Left => left;

    public PlanNode Right => right;

    /// <summary>Null for a join that stands for EXISTS or IN.</summary>
    public JoinClause? Clause => clause;
}

/// <summary>GROUP BY, aggregates without it, or DISTINCT.</summary>
internal sealed class AggregateNode(PlanNode input, Node[] keys, Node[] aggregates) : PlanNode(input.Block, input)
{
    public Node[] Keys => keys;

    public Node[] Aggregates => aggregates;
}

/// <summary>
/// Keeps the first <see cref="Count"/> rows of each group in <see cref="Order"/>, and the rows tied with them. The
/// nodes above give the same result with and without the other rows, so they break any ties.
/// </summary>
internal sealed class TopPerGroupNode(PlanNode input, Node[] keys, SortKey order, int count)
    : PlanNode(input.Block, input)
{
    public Node[] Keys => keys;

    public SortKey Order => order;

    public int Count => count;

    /// <summary>
    /// If set, the conjunct <c>column = (subquery)</c> that selects the rows. <see cref="Keys"/> are then the columns
    /// through which the subquery depends on the row, and <see cref="Order"/> is that column.
    /// </summary>
    public Node? Selector { get; init; }

    /// <summary>
    /// If set, an anti join discards each row that has a later one among the rows that meet these conditions. It keeps
    /// every row that has a NULL key.
    /// </summary>
    public Node[]? AntiJoinFilters { get; init; }
}

internal sealed class SetOperationNode(QueryBlock block, PlanNode[] branches) : PlanNode(block, branches);

internal sealed class SortNode(PlanNode input, SortKey[] keys) : PlanNode(input.Block, input)
{
    public SortKey[] Keys => keys;
}

internal sealed class LimitNode(PlanNode input) : PlanNode(input.Block, input);

/// <summary>The input of a block with no FROM: one row with no columns, or the rows of VALUES.</summary>
internal sealed class ValuesNode(QueryBlock block) : PlanNode(block);
