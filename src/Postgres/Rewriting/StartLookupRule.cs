using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// Serves conditions on the key and the start from a start-only index whose B-tree is partial, and so unusable by the
/// statement as written. Each row is either in the B-tree or among the wide rows, and the conditions still decide.
/// </summary>
internal sealed class StartLookupRule : IRewriteRule
{
    public IEnumerable<Rewrite> Match(RewriteContext context) =>
        from scan in context.Plan.Relations.OfType<ScanNode>()
        where scan.Table is { IsReadable: true, IsRowSecurityActive: false }
            && !context.Rewrites.Exists(other => other.Relation == scan && !other.IsFallback)
        from index in scan.Entry.OrderedIndexes
        where index is { WidePredicate: not null, Classes: null }
        let rewrite = CreateRewrite(context, scan, index)
        where rewrite is not null
        select rewrite;

    private static Rewrite? CreateRewrite(RewriteContext context, ScanNode scan, OrderedIndex index)
    {
        (SqlSource source, StabilityAnalyzer stability) = (scan.Block.Source, new(context.Plan));
        KeyEquality[] equalities =
            [.. KeyEquality.FindAll(context.Plan, scan).Where(each => index.Columns.Contains(each.Column))];
        Comparison[] limits =
        [
            .. scan.Block.GetFilterConjuncts(scan).SelectMany(Comparisons.GetOrientations).Where(test =>
                test.Operator is not ("=" or "<>") && source.FindRelation(test.Left) == scan
                && test.Left.Text == index.Columns[^1] && stability.IsStable(test.Right)
                && source.GetDependencies(test.Right)?.Contains(scan) == false),
        ];
        IEnumerable<RelationNode> dependencies = equalities.SelectMany(each => each.Dependencies)
            .Concat(limits.SelectMany(limit => source.GetDependencies(limit.Right)!));
        if (index.Columns.Except(equalities.Select(each => each.Column))
                .Except(limits.Select(each => each.Left.Text)).Any()
            || JoinOrder.TryCreate(scan, dependencies) is not { } order
            || !context.CanEdit(scan.Block) || !context.CanReplace(scan))
        {
            return null;
        }

        string[] conditions =
        [
            .. equalities.Select(each => $"{scan.Qualify(each.Column)} = {each.Value}"),
            .. limits.Select(each => $"{scan.Qualify(each.Left.Text)} {each.Operator} ({source[each.Right.Span]})"),
        ];
        string query = $"select * from {source[scan.Reference.NameSpan]} {scan.Handle} "
            + $"where {string.Join(" and ", [index.Predicate, .. conditions])} "
            + $"union all {WideRowsSql.Write(scan, index.WidePredicate!, conditions)} offset 0";
        return new(scan, RewriteKind.Restructure, "lookup", editor => editor.ReplaceRelation(scan, order, () => query))
        {
            Index = index.Name,
            JoinOrder = order,
        };
    }
}
