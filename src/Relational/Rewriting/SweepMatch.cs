using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Rewriting;

/// <summary>A scan that is joined to points in time only to be counted and summed.</summary>
/// <param name="Scan">The table.</param>
/// <param name="Points">The relation that gives the points, in the same block or an enclosing one.</param>
/// <param name="Limits">A limit on the start, one on the end, or one of each.</param>
/// <param name="Filters">The conditions on the scan alone.</param>
/// <param name="Aggregates">The calls of count, sum and avg.</param>
/// <param name="GroupColumns">The scan's columns that the statement reads anywhere else.</param>
internal sealed record SweepMatch(
    ScanNode Scan, RelationNode Points, SweepLimit[] Limits, Node[] Filters, Node[] Aggregates, string[] GroupColumns)
{
    /// <summary>The conditions on the points alone.</summary>
    public IEnumerable<Node> PointFilters => Points.Block.GetFilterConjuncts(Points).Where(conjunct =>
        !conjunct.Any(node => node.Query is not null) && Scan.Block.Source.GetDependencies(conjunct)?.Count == 1);

    /// <summary>
    /// Whether a row can match a NULL point, as one with no end does in <c>e is null or e &gt; point</c>.
    /// </summary>
    public bool MatchesNullPoint(SweepLimit limit)
    {
        SqlSource source = Scan.Block.Source;
        bool isNeverNull = source.FindRelation(limit.Point) switch
        {
            SeriesNode => true,
            ScanNode scan =>
                scan.Table.Columns.ElementAtOrDefault(scan.GetOrdinal(limit.Point.Text))?.IsNotNull == true,
            _ => false,
        };
        return !isNeverNull && Limits.Where(each => source.AreEquivalent(each.Point, limit.Point))
            .All(each => each is { PassesNull: true, IsRange: false, DefaultsToPoint: false });
    }

    /// <summary>Null if the block needs the scan's individual rows.</summary>
    public static SweepMatch? TryCreate(RewriteContext context, AggregateNode grouping, ScanNode scan)
    {
        (QueryBlock block, SqlSource source) = (scan.Block, scan.Block.Source);
        ILookup<bool, Node> conjuncts =
            block.GetFilterConjuncts(scan).ToLookup(each => source.GetDependencies(each)?.Count == 1);
        SweepLimit[] limits = [.. conjuncts[false].SelectMany(conjunct => SweepLimit.Parse(conjunct, scan))];
        if (limits.Length == 0 || limits.DistinctBy(limit => limit.IsStart).Count() < limits.Length
            || source.GetDependencies(limits.Select(limit => limit.Point))?.ToArray() is not [RelationNode points]
            || !CanEvaluateTwice(context.Plan, points) || !limits.All(limit => HasExactOrder(limit, source)))
        {
            return null;
        }

        // Repeating a row changes no minimum or maximum of the other relations.
        Node[] aggregates = [.. grouping.Aggregates.Where(call => call.Text is not ("min" or "max")
            || source.GetDependencies(call)?.All(relation => relation != scan && relation.Block == block) != true)];
        if (Array.Find(aggregates, call => !IsAdditive(context, call, scan)) is { } unsupported)
        {
            context.Reject(
                ReasonCode.UnsupportedShape,
                $"{source[unsupported.Span]} is not a count or an exact sum of the rows of \"{scan.Name}\"");
            return null;
        }

        Node[] consumed = [.. conjuncts[true], .. limits.Select(limit => limit.Conjunct), .. aggregates];
        Node[] otherUses = [.. source.Uses.Where(use => use.Relation == scan).Select(use => use.Node)
            .Where(use => !consumed.Any(node => node.Span.Contains(use.Span)))];
        IEnumerable<string> merged = block.Joins.SelectMany(join => join.Clause!.UsingColumns)
            .Where(name => scan.GetOrdinal(name) >= 0);
        string[] groupColumns = [.. otherUses.Select(use => use.Text).Union(merged)];

        // Rows are merged by equality, so equal values must be identical unless GROUP BY merges them anyway.
        bool CanGroupBy(string name) => scan.FindColumn(name) is { } column && (column.ExactEquality
            || (points.Block == block && grouping.Keys.Any(key => source.FindRelation(key) == scan && key.Text == name)
                && !otherUses.Any(
                    use => use.Text == name && conjuncts[false].Any(each => each.Span.Contains(use.Span)))));
        bool hasHiddenUses = source.GetFreeUses(block.Syntax.From!.Span)
                .Concat(BlockBuilder.GetExpressions(block).SelectMany(node => source.GetFreeUses(node.Span)))
                .Any(use => use.Relation is null)
            || BlockBuilder.GetExpressions(block)
                .Any(node => node != block.Syntax.Where && node.Any(part => part.Query is not null));
        return aggregates.Length > 0 && !hasHiddenUses && groupColumns.All(CanGroupBy)
            && !block.Joins.Any(join => join.Clause!.HidesColumns)
            && !scan.Table.UniqueKeys.Any(key => key.All(groupColumns.Contains))
                ? new(scan, points, limits, [.. conjuncts[true]], aggregates, groupColumns)
                : null;
    }

    /// <summary>The kind of an expression of exact numbers; null if it may be anything else, such as a float.</summary>
    public static ValueKind? InferExactKind(Node node, SqlSource source, Func<string, ValueKind> getKind)
    {
        ValueKind? Widest(IEnumerable<Node> operands)
        {
            ValueKind?[] kinds = [.. operands.Where(each => each.Kind != NodeKind.Null)
                .Select(each => InferExactKind(each, source, getKind))];
            return kinds.Contains(null) ? null : kinds.Max();
        }

        ValueKind? kind = node switch
        {
            { Kind: NodeKind.Column } => source.FindColumn(node)?.Kind,
            { Kind: NodeKind.Number } => node.AsInteger() is null ? ValueKind.Decimal : ValueKind.Int32,
            { Kind: NodeKind.Cast } => getKind(node.Text.Replace("(…)", "", StringComparison.Ordinal)),
            { Kind: NodeKind.Operator, Text: "+" or "-" or "*" or "/" or "%" }
                or { Kind: NodeKind.Call, Text: "coalesce" or "least" or "greatest" or "abs" } => Widest(node.Children),
            { Kind: NodeKind.Case } =>
                Widest(node.Children.Where((_, i) => i % 2 == 1 || i == node.Children.Length - 1)),
            _ => null,
        };
        return kind is { } known && (Ordinals.IsInteger(known) || known == ValueKind.Decimal) ? kind : null;
    }

    private static bool IsAdditive(RewriteContext context, Node aggregate, ScanNode scan) =>
        aggregate.Call is { HasModifiers: false, Arguments: [Node argument] } call
        && scan.Block.Source.GetDependencies(aggregate)?.All(relation => relation == scan) == true
        && (call.Name == "count"
            || (call.Name is "sum" or "avg"
                && InferExactKind(argument, scan.Block.Source, context.Dialect.GetKind) is not null));

    /// <summary>
    /// Whether the bound is made of columns that compare with a point as they do once cast to a common type.
    /// </summary>
    private static bool HasExactOrder(SweepLimit limit, SqlSource source) =>
        !limit.Point.Any(node => node.Query is not null) && !limit.Bound.Any(node => node.Query is not null)
        && (limit.IsRange || source.GetFreeUses(limit.Bound.Span).All(use =>
            source.FindColumn(use.Node) is { Kind: var kind } column
            && (Ordinals.IsInteger(kind) || Ordinals.HasInfinities(kind) || kind == ValueKind.Decimal
                || StabilityAnalyzer.RangeTypes.Contains(column.TypeName))));

    /// <summary>Whether a copy of the relation gives the same points, wherever in its scope the copy stands.</summary>
    private static bool CanEvaluateTwice(LogicalPlan plan, RelationNode points)
    {
        SqlSource source = points.Block.Source;
        bool isPlanDependent = points is SubqueryNode && plan.Blocks.Any(block =>
            (block.HasWindowCalls || block.Syntax.DistinctOn.Length > 0
                || (block.Syntax.Limit ?? block.Syntax.Offset) is not null)
            && block != points.Block && !source.Statement.Roots.Contains(block.Syntax));
        bool mayBeShadowed = plan.Blocks.Any(block => block.Source == source && block != points.Block
            && block.Syntax.CommonTables.Exists(table => table.Name == points.Reference.Name[^1])
            && !source.Statement.Roots.Contains(block.Syntax));
        return !points.Block.IsNullable(points) && !source.GetFreeUses(points.Reference.Span).Any()
            && !isPlanDependent && !mayBeShadowed;
    }
}
