using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>Normalises the spellings of semi and anti joins.</summary>
internal static class SubqueryJoins
{
    /// <summary>Applies WHERE: EXISTS, IN and their negations as joins, and the other conjuncts as a filter.</summary>
    public static PlanNode ApplyWhere(PlanNode input, Node? where)
    {
        List<Node> conjuncts = [];
        foreach (Node conjunct in where?.Conjuncts() ?? [])
        {
            bool isNegated = conjunct.Kind == NodeKind.Not;
            if (FindSubquery(input.Block.Source, isNegated ? conjunct[0] : conjunct, isNegated) is { } subquery)
            {
                input = new JoinNode(isNegated ? JoinKind.Anti : JoinKind.Semi, input, subquery.Root, clause: null);
            }
            else
            {
                conjuncts.Add(conjunct);
            }
        }

        return conjuncts.Count == 0 ? input : new FilterNode(input, [.. conjuncts]);
    }

    /// <summary>
    /// Whether WHERE keeps only the unmatched rows of a left join, by IS NULL on a column that no match has NULL in.
    /// </summary>
    public static bool IsAntiJoin(JoinClause join, PlanNode right)
    {
        if (join.Kind != JoinKind.Left || right is not ScanNode { Block.Syntax.Where: { } where } scan)
        {
            return false;
        }

        bool IsCompared(Node column) => join.Condition?.Conjuncts().SelectMany(Comparisons.GetOrientations)
            .Any(test => scan.Block.Source.FindRelation(test.Left) == scan && test.Left.Text == column.Text) == true;
        return where.Conjuncts().Any(test =>
            test is { Kind: NodeKind.IsNull, Children: [{ Kind: NodeKind.Column, Qualifier.Length: > 0 } column] }
            && scan.Reference.Owns(column) && (IsDeclaredNotNull(scan, column) || IsCompared(column)));
    }

    private static QueryBlock? FindSubquery(SqlSource source, Node test, bool isNegated)
    {
        if (test is { Kind: NodeKind.Other, Text: "exists", Children: [Node operand] })
        {
            return source.FindBlock(operand.Query);
        }

        // NOT IN is no anti join if either side can be NULL.
        return test is { Kind: NodeKind.In, Children: [Node value, Node set] }
            && source.FindBlock(set.Query) is { } query
            && (!isNegated || (query.Syntax.Outputs is [var output] && IsNotNull(value) && IsNotNull(output.Value)))
                ? query
                : null;

        bool IsNotNull(Node column) => source.FindRelation(column) is ScanNode scan
            && IsDeclaredNotNull(scan, column) && !scan.Block.IsNullable(scan);
    }

    private static bool IsDeclaredNotNull(ScanNode scan, Node column) =>
        scan.Table.Columns.ElementAtOrDefault(scan.GetOrdinal(column.Text)) is { IsNotNull: true };
}
