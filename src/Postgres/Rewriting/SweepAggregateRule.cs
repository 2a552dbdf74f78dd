using TemporalSql.Relational;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// Replaces a table that is counted or summed at many points by its totals at those points, computed in one pass. The
/// join then matches totals by equality, and each aggregate adds them up, so duplicate points, further joins and
/// further grouping keep their meaning. Empty and reversed rows count where the condition says so. Float sums never
/// match.
/// </summary>
internal sealed class SweepAggregateRule : IRewriteRule
{
    // Where fewer rows than this hold at an instant, a probe for each point reads little more than a sweep.
    private const double MinOverlap = 4;

    public IEnumerable<Rewrite> Match(RewriteContext context) =>
        from grouping in context.Plan.GetNodes<AggregateNode>()
        where grouping.Aggregates.Length > 0
        from scan in grouping.Block.Relations.OfType<ScanNode>()
        where scan.Entry.TemporalIndexes.Count + scan.Entry.OrderedIndexes.Count + scan.Table.RangeIndexes.Count > 0
            && scan.Table is { IsReadable: true, IsRowSecurityActive: false }
        let match = SweepMatch.TryCreate(context, grouping, scan)
        where match is not null && context.CanEdit(scan.Block) && context.CanReplace(scan)
        from rewrite in CreateRewrites(context, match)
        select rewrite;

    private static IEnumerable<Rewrite> CreateRewrites(RewriteContext context, SweepMatch match)
    {
        TimeWindow? window = context.Windows.FirstOrDefault(each =>
            each.Source.Relation == match.Scan && each.IsCorrelated && ProbeSql.CanProbe(each)
            && match.Scan.Block.Source.GetDependencies(each.GetCopiedNodes())
                ?.All(relation => relation == match.Points) == true);
        Rewrite Create(string form, TimeWindow? probed) => new(match.Scan, RewriteKind.Restructure, form, editor =>
        {
            SweepSql sql = new(match, probed, editor[match.Scan], context.Dialect.GetKind);
            editor.ReplaceRelation(match.Scan, JoinOrder.Any, sql.WriteTotals);
            ReplaceExpressions(match, sql, editor[match.Scan]);
        })
        {
            Index = probed?.Table.Name,
            HidesColumns = true,
            IsFallback = window?.Table.Sample.MeanOverlap < MinOverlap,
        };

        return window is null
            ? [Create("one pass", null)]
            : [Create("one pass over a probe", window), Create("one pass", null)];
    }

    private static void ReplaceExpressions(SweepMatch match, SweepSql sql, SqlEditor editor)
    {
        foreach (Node filter in match.Filters)
        {
            editor.Replace(filter.Span, " true ");
        }

        foreach (IGrouping<Node, SweepLimit> limits in match.Limits.GroupBy(limit => limit.Conjunct))
        {
            editor.Replace(limits.Key.Span, () => $"({string.Join(" and ", limits.Select(sql.WriteJoinCondition))})");
        }

        // An output takes its name from the aggregate, as it does from the one output of a scalar subquery.
        IEnumerable<Node> unnamed = match.Scan.Block.Syntax.Outputs.Where(output => output.Alias is null)
            .SelectMany(output => output.Value.SelfAndDescendants());
        foreach (Node aggregate in match.Aggregates)
        {
            editor.Replace(aggregate.Span, () => unnamed.Contains(aggregate)
                ? $"(select {sql.WriteAggregate(aggregate)} as {Identifier.Quote(aggregate.Text)})"
                : $"({sql.WriteAggregate(aggregate)})");
        }
    }
}
