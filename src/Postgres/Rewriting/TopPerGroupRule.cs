using TemporalSql.Relational;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// Replaces a table by the first rows of each key, found by one B-tree descent for each key or outer row. Ties, NULL
/// keys and NULL order values are all kept, and the statement's own DISTINCT ON, rank or aggregate still picks among
/// them.
/// </summary>
internal sealed class TopPerGroupRule : IRewriteRule
{
    // Each enumerated key column doubles the text, for its NULL value.
    private const int MaxKeyColumns = 4;

    // With more outer rows than this share of the table, a descent for each key is likely to beat one for each of them.
    private const double MaxOuterShare = 0.05;

    public IEnumerable<Rewrite> Match(RewriteContext context)
    {
        List<TopPerGroupMatch> matches =
        [
            .. from top in context.Plan.GetNodes<TopPerGroupNode>()
               let scan = top.Block.Source.FindRelation(top.Order.Value) as ScanNode
               where scan is not null
                   && (top.Keys.Length > 0 || top.Selector is not null || top.Block.Relations.Count == 1)
               let match = TopPerGroupMatch.TryCreate(context.Plan, top, scan, top.Order.Value.Text)
               where match is not null
               select match,
        ];
        IEnumerable<Rewrite?> rewrites =
        [
            .. matches.Select(match => OuterKeys.TryPushDown(context.Plan, match) is var (keyed, consumer, order)
                ? CreateRewrite(context, keyed, "first rows of each outer key", (consumer, order))
                : null),
            .. matches.Concat(FindKeyLists(context.Plan, matches))
                .Select(match => CreateRewrite(context, match, "first rows of each key")),
        ];
        return rewrites.OfType<Rewrite>();
    }

    /// <summary>
    /// EF Core joins the first rows to a list of the same keys, from GROUP BY with no aggregate. One row of each key is
    /// enough for that list too.
    /// </summary>
    private static IEnumerable<TopPerGroupMatch> FindKeyLists(LogicalPlan plan, List<TopPerGroupMatch> matches) =>
        from grouping in plan.GetNodes<AggregateNode>()
        where grouping is { Aggregates: [], Keys: [_, ..], Block.Relations: [ScanNode] }
            && grouping.Keys.All(key => key.Kind == NodeKind.Column)
        let scan = (ScanNode)grouping.Block.Relations[0]
        let sibling = matches.Find(match => match.Scan.Table == scan.Table && match.Top.Selector is null)
        where sibling is not null && grouping.Block is { HasWindowCalls: false } block
            && (block.Grouping ?? grouping) == grouping
        let top = new TopPerGroupNode(grouping.Inputs[0], grouping.Keys, sibling.Top.Order, count: 1)
        let keyList = TopPerGroupMatch.TryCreate(plan, top, scan, sibling.OrderColumn)
        where keyList is not null
        select keyList;

    private static Rewrite? CreateRewrite(
        RewriteContext context, TopPerGroupMatch match, string form,
        (SubqueryNode Subquery, JoinOrder Order)? lateral = null)
    {
        ScanNode scan = match.Scan;
        if (FindIndex(context, match) is not var (index, keyColumns) || scan.Table.IsRowSecurityActive
            || !scan.Table.IsReadable
            || !context.CanEdit(scan.Block) || !context.CanReplace(scan)
            || match.Dependencies is not { } dependencies || JoinOrder.TryCreate(scan, dependencies) is not { } order)
        {
            return null;
        }

        string? minEnd = IsOrderedByEnd(match, index) ? WriteMinEnd(context, scan, index.Classes!) : null;
        void Apply(StatementEditor editor)
        {
            editor.ReplaceRelation(
                scan, order, new TopPerGroupSql(match, index, keyColumns, minEnd, editor[scan]).Write);
            foreach (Node conjunct in minEnd is null ? match.Conjuncts : [])
            {
                editor[scan].Replace(conjunct.Span, " true ");
            }

            if (lateral?.Subquery.Reference is { IsLateral: false } subquery)
            {
                editor[scan].Replace(subquery.Span, () => $" lateral {editor[scan].Render(subquery.Span)}");
            }
        }

        return new(scan, RewriteKind.Restructure, form, Apply)
        {
            Index = index.Name,
            IsFallback = lateral is not null && dependencies.Any(outer =>
                RowEstimator.EstimateFilteredRows(context.Plan, outer) > MaxOuterShare * scan.Table.RowCount),
            JoinOrder = lateral is null ? order : order.Union(lateral.Value.Order),
        };
    }

    /// <summary>The B-tree with the most usable leading columns, a plain one if there is a choice.</summary>
    private static (OrderedIndex Index, string[] KeyColumns)? FindIndex(RewriteContext context, TopPerGroupMatch match)
    {
        string[] enumerated = [.. match.GroupColumns.Where(column => match.FindFixedValue(column) is null)];
        HashSet<string> known = [.. match.GroupColumns, .. match.Equalities.Select(equality => equality.Column)];
        (OrderedIndex Index, string[] KeyColumns)[] candidates =
        [
            .. from index in match.Scan.Table.BTrees.Select(tree => new OrderedIndex(tree.Columns))
                   .Concat(match.Scan.Entry.OrderedIndexes)
               let keyColumns = index.Columns
                   .TakeWhile(column => known.Contains(column) && column != match.OrderColumn)
                   .ToArray()
               let next = index.Columns.ElementAtOrDefault(keyColumns.Length)
               let isOrdered = index.Classes is null
                   ? next == match.OrderColumn
                   : next == index.Columns[^1] && (next == match.OrderColumn || IsOrderedByEnd(match, index))
               where keyColumns.Length <= MaxKeyColumns && !enumerated.Except(keyColumns).Any()
                   && (isOrdered
                       || (match.Top.Selector is not null && index.Columns.Count > keyColumns.Length
                           && keyColumns.Length > 0))
               orderby keyColumns.Length descending, isOrdered descending, index.Classes is not null,
                   index.Name is not null
               select (index, keyColumns),
        ];

        // With no groups the server finds a plain B-tree's first rows by itself.
        if (candidates is [var best, ..])
        {
            return match.Top.Keys.Length > 0 || best.Index.Predicate != "true" ? best : null;
        }

        if (match.Top.Keys.Length > 0)
        {
            string[] keys = [.. known.Where(column => column != match.OrderColumn)];
            context.Reject(
                ReasonCode.NoIndex,
                $"the first row of each key of \"{match.Scan.Table.Name}\" needs an index. Run: temporalsql index "
                + $"{match.Scan.Table.Name} {match.OrderColumn}"
                + $"{(keys.Length == 0 ? "" : $" --partition-by {string.Join(',', keys)}")}");
        }

        return null;
    }

    private static bool IsOrderedByEnd(TopPerGroupMatch match, OrderedIndex index) =>
        match.Top is { Count: 1, Order.Descending: false, Selector: null }
        && index.Classes?.Table.Index.End.Name == match.OrderColumn;

    private static string WriteMinEnd(RewriteContext context, ScanNode scan, TideClasses classes) =>
        context.Windows.FirstOrDefault(window =>
            window is { IsCorrelated: false, From: not null } && window.Source.Relation == scan
            && window.Source.Index == classes.Table
            && ProbeSql.CanProbe(window)) is { } window
            ? LimitSql.WriteLimits(window).From
            : classes.Lowest;
}
