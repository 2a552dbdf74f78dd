using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>
/// Recognises "no later row has the same key", written with NOT EXISTS or with LEFT JOIN and IS NULL, as the first rows
/// of each group. Every other condition on the later row must be one that the block puts on the row itself. A row that
/// is not the first of those that meet the block's conditions then has a later row, and the anti join discards it.
/// </summary>
internal static class AntiJoinNormalizer
{
    /// <summary>Null if the block of <paramref name="input"/> has no such anti join.</summary>
    public static TopPerGroupNode? Match(PlanNode input) => input.Block.Relations.OfType<ScanNode>()
        .SelectMany(scan => FindNotExists(scan).Concat(FindLeftJoins(scan))
            .Where(join => join.Other.Table == scan.Table && IsWholeTable(join.Other))
            .Select(join => TryCreate(input, scan, join.Other, join.Condition)))
        .FirstOrDefault(top => top is not null);

    private static bool IsWholeTable(ScanNode scan) =>
        scan.Reference is { IsOnly: false, SystemTime: null, ColumnNames: [], UnsupportedReason: null };

    private static IEnumerable<(ScanNode Other, Node Condition)> FindNotExists(ScanNode scan) =>
        from conjunct in scan.Block.GetFilterConjuncts(scan)
        where conjunct is { Kind: NodeKind.Not, Children: [{ Kind: NodeKind.Other, Text: "exists", Children: [_] }] }
        let query = scan.Block.Source.FindBlock(conjunct[0][0].Query)
        where query is { IsPlainSelect: true, Grouping: null, Syntax: { Where: not null, Limit: null, Offset: null } }
            && !query.Syntax.Outputs.Exists(output => output.Value.Any(node => node.Call is not null))
        select ((ScanNode)query.Relations[0], query.Syntax.Where!);

    private static IEnumerable<(ScanNode Other, Node Condition)> FindLeftJoins(ScanNode scan) =>
        from step in scan.Block.GetJoinsAbove(scan)
        where step is { IsLeft: true, Join: { Kind: JoinKind.Anti, Clause.Condition: not null } }
            && !scan.Block.IsNullable(scan)
        select ((ScanNode)step.Join.Right, step.Join.Clause!.Condition!);

    private static TopPerGroupNode? TryCreate(PlanNode input, ScanNode scan, ScanNode other, Node condition)
    {
        SqlSource source = scan.Block.Source;
        Node[] ownConjuncts = Array.FindAll(
            scan.Block.GetFilterConjuncts(scan),
            conjunct => !conjunct.Any(node => node.Query is not null) && !source.DependsOn(conjunct, other));

        // Each comparison of the other row's column, on the left, with the same column of the row.
        IEnumerable<Comparison> GetColumnComparisons(Node test) => Comparisons.GetOrientations(test).Where(each =>
            test.Kind == NodeKind.Operator && each.Left.Text == each.Right.Text
            && source.FindRelation(each.Left) == other && source.FindRelation(each.Right) == scan);

        List<Node> keys = [];
        SortKey? order = null;
        foreach (Node conjunct in condition.Conjuncts())
        {
            Comparison? compared = GetSufficientTests(conjunct).SelectMany(GetColumnComparisons)
                .OrderBy(each => each.Operator is not ("<" or ">"))
                .Cast<Comparison?>()
                .FirstOrDefault();
            if (compared is (_, "=", Node key))
            {
                keys.Add(key);
            }
            else if (compared is (_, "<" or ">", Node column) && order is null)
            {
                order = new(column, Descending: compared.Value.Operator == ">", NullsFirst: false);
            }
            else if (Array.Find(ownConjuncts, own => source.AreEquivalent(own, conjunct, (scan, other))) is { } own)
            {
                keys.AddRange(Comparisons.GetOrientations(own)
                    .Where(each => each.Operator == "=" && source.FindRelation(each.Left) == scan)
                    .Select(each => each.Left));
            }
            else if (compared is not (_, "<>", Node id)
                || !scan.Table.UniqueKeys.Any(key => key.SequenceEqual([id.Text])))
            {
                return null;
            }
        }

        return order is null ? null : new(input, [.. keys], order, count: 1) { AntiJoinFilters = ownConjuncts };
    }

    /// <summary>Conditions that each imply <paramref name="test"/>, as the first arm of a tie-break does.</summary>
    private static IEnumerable<Node> GetSufficientTests(Node test) => test switch
    {
        { Kind: NodeKind.Or } => test.Children.SelectMany(GetSufficientTests),
        { Text: "<" or ">" or "<=" or ">=", Children: [{ Kind: NodeKind.Row } left, { Kind: NodeKind.Row } right] }
            when test.Kind == NodeKind.Operator && left.Children.Length > 0 && right.Children.Length > 0 =>
            [new(NodeKind.Operator, test.Text[..1], test.Span, left[0], right[0])],
        _ => [test],
    };
}
