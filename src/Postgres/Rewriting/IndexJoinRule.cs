using TemporalSql.Relational;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Rewriting;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// Replaces a relation whose window or partition key comes from an outer row by a lateral probe. For each outer row the
/// probe returns every row that can match, once, and the join's own conditions still decide. So inner, left, semi and
/// anti joins keep their NULLs and duplicates, and nothing is assumed about overlaps among a key's rows.
/// </summary>
internal sealed class IndexJoinRule : IRewriteRule
{
    private const string Form = "lateral probe";

    public IEnumerable<Rewrite> Match(RewriteContext context) => context.Windows
        .GroupBy(window => window.Source)
        .Select(windows => MatchWindow(context, windows.MaxBy(window => window.IsCorrelated)!))
        .OfType<Rewrite>()
        .OrderByDescending(rewrite => RowEstimator.EstimateFilteredRows(context.Plan, rewrite.Relation));

    /// <summary>Evaluates a condition for each outer row, where the relation cannot be probed directly.</summary>
    public static Rewrite? CreateLateralFilter(RewriteContext context, TimeWindow window, string condition)
    {
        RelationNode relation = window.Source.Relation;
        return window.FiltersScan && !relation.Reference.IsLateral && FindJoinOrder(context, window, []) is { } order
            ? new(relation, RewriteKind.Restructure, Form, editor => editor.ReplaceRelation(relation, order, () =>
                $"select * from {editor[relation].Render(relation.Reference.Span)} where {condition} offset 0"))
            {
                JoinOrder = order,
            }
            : null;
    }

    private static Rewrite? MatchWindow(RewriteContext context, TimeWindow window)
    {
        Rewrite? rewrite = ProbeSql.CanProbe(window) ? CreateProbe(context, window)
            : window.IsCorrelated && new ConditionSql(window) is { IsWritable: true } condition
                ? CreateLateralFilter(context, window, condition.Write())
                : null;
        return rewrite is null ? null : rewrite with { Window = window, Index = window.Table.Name };
    }

    private static Rewrite? CreateProbe(RewriteContext context, TimeWindow window)
    {
        RelationNode scan = window.Source.Relation;
        KeyEquality[] keys = [.. ProbeSql.FindPartitionKeys(context.Plan, window.Source)
            .Where(key => JoinOrder.TryCreate(scan, key.Dependencies) is not null)];
        bool dependsOnOuterRow = window.IsCorrelated || keys.Any(key => key.Dependencies.Count > 0);

        // A query that takes only its first rows is likely to stop after a few probes.
        bool isRepeated = !context.Plan.GetNodes<TopPerGroupNode>().Any(top => top is { Keys: [], Selector: null }
            && scan.Block.Source.GetDependencies(window.GetCopiedNodes())
                ?.Any(outer => outer.Block == top.Block) == true
            && top.Block != scan.Block);
        return dependsOnOuterRow && FindJoinOrder(context, window, keys) is { } order
            ? new(scan, RewriteKind.Restructure, Form, editor =>
                editor.ReplaceRelation(scan, order, () => ProbeSql.Write(window, keys, isRepeated)))
            {
                JoinOrder = order,
            }
            : null;
    }

    private static JoinOrder? FindJoinOrder(RewriteContext context, TimeWindow window, KeyEquality[] keys)
    {
        RelationNode relation = window.Source.Relation;
        if (!context.CanEdit(relation.Block) || !context.CanReplace(relation))
        {
            return null;
        }

        JoinOrder? order = relation.Block.Source.GetDependencies(window.GetCopiedNodes()) is { } dependencies
            ? JoinOrder.TryCreate(relation, dependencies.Concat(keys.SelectMany(key => key.Dependencies)))
            : null;
        _ = order is not null || context.Reject(
            ReasonCode.UnsupportedShape,
            $"\"{relation.Name}\" cannot be joined after the relations that give its window");
        return order;
    }
}
