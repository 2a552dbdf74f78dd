using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Rewriting;

/// <summary>The order of join inputs that lets a LATERAL subquery reference the relations it depends on.</summary>
/// <param name="isSwapped">For each join that matters, whether its inputs must change sides.</param>
internal sealed class JoinOrder(IReadOnlyDictionary<JoinNode, bool> isSwapped)
{
    public static JoinOrder Any { get; } = new(new Dictionary<JoinNode, bool>());

    public IEnumerable<JoinNode> SwappedJoins => IsSwapped.Where(join => join.Value).Select(join => join.Key);

    /// <summary>Whether the subquery references a relation of its own block.</summary>
    public bool IsLateral { get; private init; } = isSwapped.Count > 0;

    private IReadOnlyDictionary<JoinNode, bool> IsSwapped => isSwapped;

    /// <summary>Null if no equivalent FROM has all of <paramref name="dependencies"/> before the relation.</summary>
    public static JoinOrder? TryCreate(RelationNode relation, IEnumerable<RelationNode> dependencies)
    {
        QueryBlock block = relation.Block;
        Dictionary<JoinNode, bool> isSwapped = [];
        foreach (RelationNode dependency in dependencies.Where(each => each.Block == block))
        {
            (JoinNode? join, bool isLeft) =
                block.GetJoinsAbove(relation).FirstOrDefault(step => step.Join.GetSubtree().Contains(dependency));
            if (dependency == relation || !block.GetFilteringJoins(relation).Contains(join)
                || (isLeft ? !CanSwap(join) : join.Clause!.Kind is not (JoinKind.Inner or JoinKind.Left)))
            {
                return null;
            }

            isSwapped[join] = isLeft;
        }

        return isSwapped.Count > 0 && CapturesOuterName(block) ? null : new(isSwapped);
    }

    /// <summary>Combines the orders of different blocks.</summary>
    public JoinOrder Union(JoinOrder other) =>
        new(IsSwapped.Concat(other.IsSwapped).ToDictionary()) { IsLateral = IsLateral };

    public bool ConflictsWith(JoinOrder other) =>
        IsSwapped.Any(join => other.IsSwapped.GetValueOrDefault(join.Key, join.Value) != join.Value);

    /// <summary>
    /// A star is expanded to keep the order of its columns, which needs a name for each relation and no merged columns.
    /// </summary>
    private static bool CanSwap(JoinNode join)
    {
        (QueryBlock block, JoinClause clause) = (join.Block, join.Clause!);
        bool isRightLateral = block.Source.GetFreeUses(clause.Right.Span)
            .Any(use => use.Relation is null || join.Left.GetSubtree().Contains(use.Relation));
        bool hasStar = block.Syntax.Outputs.Exists(output => output.Value is { Kind: NodeKind.Star, Qualifier: [] });
        return !isRightLateral
            && !block.Joins.Any(each => each.Clause!.HidesColumns || (hasStar && each.Clause.UsingColumns.Length > 0))
            && !(hasStar && block.Relations.Exists(relation => relation.Name == ""));
    }

    /// <summary>
    /// A LATERAL subquery sees more of its block than the ON that its expressions come from. One of those relations
    /// could then take over a name that meant a column of an enclosing query.
    /// </summary>
    private static bool CapturesOuterName(QueryBlock block)
    {
        NameScope scope = new(block.Relations, null);
        return block.Source.GetFreeUses(block.Syntax.From!.Span)
            .Any(use => use.Relation is not null && scope.Resolve(use.Node) is not null);
    }
}
