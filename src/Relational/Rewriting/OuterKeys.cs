using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Rewriting;

/// <summary>
/// Pushes a join's equalities into a derived table that ranks all keys, so that only the joined keys are read. A
/// condition on a group key gives the same rows before and after the groups are ranked.
/// </summary>
internal static class OuterKeys
{
    /// <summary>
    /// The match with the equalities added, and the derived table that must become LATERAL; null if there are none.
    /// </summary>
    public static (TopPerGroupMatch Match, SubqueryNode Subquery, JoinOrder Order)? TryPushDown(
        LogicalPlan plan, TopPerGroupMatch match)
    {
        // A window function or DISTINCT ON above the node compares rows of different keys.
        QueryBlock block = match.Top.Block;
        if ((block.Grouping is not null || match.Top.AntiJoinFilters is not null)
            && (block.HasWindowCalls || block.Syntax.DistinctOn.Length > 0))
        {
            return null;
        }

        // The scan's group column behind each column of the current relation.
        Dictionary<string, string> origins =
            match.Top.Selector is null ? match.GroupColumns.ToDictionary(name => name) : [];
        for (RelationNode inner = match.Scan; FindConsumer(plan, inner.Block) is { } subquery; inner = subquery)
        {
            origins = subquery.ColumnNames.Zip(subquery.Query.Columns ?? [])
                .Where(pair => pair is { First: not null, Second.Origin: var (relation, name) }
                    && relation == inner && origins.ContainsKey(name))
                .DistinctBy(pair => pair.First)
                .ToDictionary(pair => pair.First!, pair => origins[pair.Second.Origin!.Value.Column]);
            KeyEquality[] equalities =
            [
                .. from equality in KeyEquality.FindAll(plan, subquery)
                   where origins.ContainsKey(equality.Column) && equality.ValueColumn is var (outer, _)
                       && !IsShadowed(plan, outer, subquery)
                   let value = equality.ValueColumn!.Value
                   select equality with
                   {
                       Column = origins[equality.Column],
                       Value = value.Relation.Qualify(value.Name),
                       IsImplicit = true,
                   },
            ];
            if (equalities.Length > 0)
            {
                return JoinOrder.TryCreate(subquery, equalities.SelectMany(equality => equality.Dependencies))
                    is { } order
                    ? (match with { Equalities = [.. match.Equalities, .. equalities] }, subquery, order)
                    : null;
            }

            if (!subquery.Block.Root.GetSubtree().All(node => node is ProjectNode or FilterNode or SubqueryNode)
                || subquery.Block.HasWindowCalls)
            {
                return null;
            }
        }

        return null;
    }

    private static SubqueryNode? FindConsumer(LogicalPlan plan, QueryBlock block) =>
        block.Syntax is { Limit: null, Offset: null }
            ? plan.Relations.OfType<SubqueryNode>()
                .FirstOrDefault(each => each.Query == block && each.Reference.Subquery is not null)
            : null;

    private static bool IsShadowed(LogicalPlan plan, RelationNode outer, SubqueryNode subquery) => outer.Name == ""
        || plan.Relations.Any(relation => relation.Name == outer.Name && relation.Block.Source == subquery.Block.Source
            && subquery.Reference.Span.Contains(relation.Reference.Span));
}
