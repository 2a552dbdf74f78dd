using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>
/// Recognises the spellings of "the first rows of each group". Each method returns null for no match.
/// </summary>
internal static class TopPerGroupNormalizer
{
    /// <summary><c>DISTINCT ON (keys) ... ORDER BY keys, column</c>, and <c>ORDER BY column LIMIT n</c>.</summary>
    public static TopPerGroupNode? MatchFirstRows(PlanNode input, SortKey[] order)
    {
        (QueryBlock block, SelectBlock syntax) = (input.Block, input.Block.Syntax);
        Node[] keys = Array.ConvertAll(syntax.DistinctOn, key => BlockBuilder.ResolveSortKey(block, key));
        int? count = keys.Length > 0 ? 1
            : syntax is { IsDistinct: false, Offset: null } ? syntax.Limit?.AsInteger()
            : null;
        SortKey? first = Array.Find(order, sort => !keys.Any(key => block.Source.AreEquivalent(key, sort.Value)));
        return first is not null && count > 0 ? new(input, keys, first, count.Value) : null;
    }

    /// <summary>A grouped query whose only aggregates are <c>max</c>, or only <c>min</c>, of one expression.</summary>
    public static TopPerGroupNode? MatchExtremum(PlanNode input, Node[] keys, Node[] aggregates) =>
        aggregates is [{ Kind: NodeKind.Call, Text: "min" or "max", Children: [Node value] } first, ..]
        && aggregates.All(aggregate => input.Block.Source.AreEquivalent(aggregate, first))
            ? new(input, keys, new(value, Descending: first.Text == "max", NullsFirst: false), count: 1)
            : null;

    /// <summary>A block whose window functions only serve to select the first rows of each partition.</summary>
    public static TopPerGroupNode? MatchWindowCalls(PlanNode input, Node[] windowCalls, RankLimits rankLimits)
    {
        // These clauses run after the window functions and before the enclosing query's condition.
        SelectBlock syntax = input.Block.Syntax;
        if (syntax.IsDistinct || syntax is not { DistinctOn: [], Limit: null, Offset: null }
            || windowCalls is not [var call])
        {
            return MatchFirstValues(input, windowCalls);
        }

        WindowClause window = ResolveWindow(syntax, call);
        IEnumerable<string?> GetNames(Node value) => syntax.Outputs
            .Where(output => input.Block.Source.AreEquivalent(output.Value, value))
            .Select(BlockBuilder.GetOutputName)
            .Concat(IsInStar(input.Block, value) ? [value.Text] : []);
        int? count = GetNames(call).Min(rankLimits.GetLimit);
        return (call.Call, window) switch
        {
            ({ Name: "row_number" or "rank" or "dense_rank" }, { Order: [SortKey first, ..] })
                when count == 1 || (count > 1 && call.Text != "dense_rank") =>
                new(input, window.Partition, first, count!.Value),
            ({ Name: "min" or "max", Arguments: [Node value], Filter: null }, { Order: [], HasFrame: false })
                when GetNames(call).Any(extremum => GetNames(value).Any(name => rankLimits.AreEqual(name, extremum))) =>
                new(input, window.Partition, new(value, Descending: call.Text == "max", NullsFirst: false), count: 1),
            _ => null,
        };
    }

    /// <summary>
    /// <c>column = (select max(...) ...)</c>, or the same with any other subquery that reads the first rows.
    /// </summary>
    public static TopPerGroupNode? MatchSelector(PlanNode input)
    {
        (QueryBlock block, SqlSource source) = (input.Block, input.Block.Source);
        IEnumerable<TopPerGroupNode> matches =
            from relation in block.Relations.OfType<ScanNode>()
            from conjunct in block.GetFilterConjuncts(relation)
            where conjunct.Is(NodeKind.Operator, "=") && Comparisons.IsComparison(conjunct)
            from test in Comparisons.GetOrientations(conjunct)
            where source.FindRelation(test.Left) == relation
            let top = source.FindBlock(test.Right.Query)?.Root.GetSubtree().OfType<TopPerGroupNode>().FirstOrDefault()
            where top is { Keys: [], Selector: null, AntiJoinFilters: null }
            let keys = source.GetFreeUses(test.Right.Span).Where(use => use.Relation == relation)
            select new TopPerGroupNode(
                input, [.. keys.Select(use => use.Node)], top.Order with { Value = test.Left }, 1)
            {
                Selector = conjunct,
            };
        return matches.FirstOrDefault();
    }

    private static bool IsInStar(QueryBlock block, Node column) => block.Source.FindRelation(column) is { } relation
        && block.Syntax.Outputs
            .Exists(output => output.Value.Kind == NodeKind.Star && relation.Reference.Owns(output.Value));

    /// <summary><c>SELECT DISTINCT keys, first_value(...) OVER (PARTITION BY keys ORDER BY column)</c>.</summary>
    private static TopPerGroupNode? MatchFirstValues(PlanNode input, Node[] windowCalls)
    {
        (SelectBlock syntax, SqlSource source) = (input.Block.Syntax, input.Block.Source);
        if (!syntax.IsDistinct || ResolveWindow(syntax, windowCalls[0]) is not { Order: [SortKey first, ..] } window)
        {
            return null;
        }

        bool IsKey(Node value) => window.Partition.Any(key => source.AreEquivalent(key, value));
        bool IsFirstValue(Node call) => call.Text == "first_value"
            && ResolveWindow(syntax, call) is { HasFrame: false, Order: [SortKey order, ..] } own
            && own.Partition.Length == window.Partition.Length
            && own.Partition.Zip(window.Partition).All(pair => source.AreEquivalent(pair.First, pair.Second))
            && order with { Value = first.Value } == first && source.AreEquivalent(order.Value, first.Value);
        return windowCalls.All(IsFirstValue)
            && syntax.Outputs.TrueForAll(output => windowCalls.Contains(output.Value) || IsKey(output.Value))
                ? new(input, window.Partition, first, count: 1)
                : null;
    }

    /// <summary>A call's window, merged with the named one that it extends. A longer chain matches nothing.</summary>
    private static WindowClause ResolveWindow(SelectBlock syntax, Node call) => call.Call!.Window! switch
    {
        { BaseName: null } window => window,
        var window when syntax.NamedWindows.GetValueOrDefault(window.BaseName) is { BaseName: null } named =>
            new(null, named.Partition, [.. named.Order, .. window.Order])
            {
                HasFrame = named.HasFrame || window.HasFrame,
            },
        _ => new(null, [], []) { HasFrame = true },
    };
}
