using System.Collections.Frozen;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>Builds the plan nodes of a block's clauses above FROM, in SQL's order of evaluation.</summary>
internal static class BlockBuilder
{
    // The aggregates among the built-ins that the parsers accept as free of side effects.
    private static readonly FrozenSet<string> AggregateNames = FrozenSet.ToFrozenSet(
    [
        "count", "sum", "avg", "min", "max", "array_agg", "string_agg", "json_agg", "jsonb_agg", "bool_and", "bool_or",
        "every", "percentile_cont", "percentile_disc", "rank", "dense_rank",
    ]);

    /// <summary>The block's expressions outside FROM, without the references to its own outputs.</summary>
    public static IEnumerable<Node> GetExpressions(QueryBlock block)
    {
        SelectBlock syntax = block.Syntax;
        IEnumerable<Node?> expressions =
        [
            .. syntax.Outputs.Select(output => output.Value),
            .. syntax.Values,
            .. syntax.GroupBy.Where(key => ResolveGroupKey(block, key) == key),
            .. syntax.DistinctOn.Concat(syntax.Order.Select(key => key.Value))
                .Where(key => syntax.Branches.Count == 0 && ResolveSortKey(block, key) == key),
            .. syntax.NamedWindows.Values.SelectMany(window => window.Expressions),
            syntax.Where,
            syntax.Having,
            syntax.Limit,
            syntax.Offset,
        ];
        return expressions.OfType<Node>();
    }

    public static (PlanNode Root, IReadOnlyList<OutputColumn>? Columns) Build(QueryBlock block, RankLimits rankLimits)
    {
        SelectBlock syntax = block.Syntax;
        SortKey[] order = [.. syntax.Order.Select(key => key with { Value = ResolveSortKey(block, key.Value) })];
        PlanNode node = block.Branches.Count > 0
            ? new SetOperationNode(block, [.. block.Branches.Select(branch => branch.Root)])
            : BuildSelect(block, order, rankLimits);
        node = order.Length > 0 ? new SortNode(node, order) : node;
        node = (syntax.Limit ?? syntax.Offset) is null ? node : new LimitNode(node);
        return (node, GetColumns(block));
    }

    /// <summary>The name that an output has in the result; null if that is not modelled.</summary>
    public static string? GetOutputName((Node Value, string? Alias) output) => output.Alias ?? output.Value switch
    {
        { Kind: NodeKind.Column } column => column.Text,
        { Call: { } call } => call.Name,
        { Kind: NodeKind.Cast } cast => GetOutputName((cast[0], null)),
        { Kind: NodeKind.Operator or NodeKind.Number } => "?column?",
        _ => null,
    };

    /// <summary>
    /// In ORDER BY and DISTINCT ON, a position or a bare name means an output before an input column.
    /// </summary>
    public static Node ResolveSortKey(QueryBlock block, Node key)
    {
        List<(Node Value, string? Alias)> outputs = block.Syntax.Outputs;
        int index = key switch
        {
            { Kind: NodeKind.Number } when int.TryParse(key.Text, out int position)
                && !outputs.Take(position).Any(output => output.Value.Kind == NodeKind.Star) => position - 1,
            { Kind: NodeKind.Column, Qualifier: [] } =>
                outputs.FindIndex(output => block.Source.Names.Equals(GetOutputName(output), key.Text)),
            _ => -1,
        };
        return index >= 0 && index < outputs.Count ? outputs[index].Value : key;
    }

    /// <summary>In GROUP BY an input column comes first.</summary>
    private static Node ResolveGroupKey(QueryBlock block, Node key) => key.Kind == NodeKind.Column
        && block.Relations.Exists(relation => relation.HasUnknownColumns || relation.GetOrdinal(key.Text) >= 0)
            ? key
            : ResolveSortKey(block, key);

    private static PlanNode BuildSelect(QueryBlock block, SortKey[] order, RankLimits rankLimits)
    {
        SelectBlock syntax = block.Syntax;
        Node[] outputs = [.. syntax.Outputs.Select(output => output.Value)];
        Node[] groupKeys = Array.ConvertAll(syntax.GroupBy, key => ResolveGroupKey(block, key));
        Node[] parts = [.. outputs.Concat(order.Select(key => key.Value)).Append(syntax.Having).OfType<Node>()
            .SelectMany(expression => expression.SelfAndDescendants()).Distinct()];
        Node[] calls = Array.FindAll(parts, node => node.Call is not null);
        Node[] aggregates = Array.FindAll(
            calls, node => node.Call is { Schema: null, Window: null } call && AggregateNames.Contains(call.Name));
        Node[] windowCalls = Array.FindAll(calls, node => node.Call!.Window is not null);
        bool isGrouped = groupKeys.Length > 0 || aggregates.Length > 0 || syntax.Having is not null;

        // A subquery can read an ungrouped column in an aggregate that belongs to this block.
        bool ReadsUngroupedColumn(Node subquery) => block.Source.GetFreeUses(subquery.Span).Any(use =>
            use.Relation?.Block == block && !groupKeys.Any(key => block.Source.AreEquivalent(key, use.Node)));
        aggregates =
            [.. aggregates, .. parts.Where(part => isGrouped && part.Query is not null && ReadsUngroupedColumn(part))];

        PlanNode node = SubqueryJoins.ApplyWhere(block.From ?? new ValuesNode(block), syntax.Where);
        node = TopPerGroupNormalizer.MatchSelector(node) ?? AntiJoinNormalizer.Match(node) ?? node;

        // A set-returning function in the outputs may yield no row for the first row of a group.
        bool preservesRows = !syntax.Writes && !calls.Any(call => call.Text is "generate_series" or "unnest");
        node = (!preservesRows ? null
            : isGrouped ? TopPerGroupNormalizer.MatchExtremum(node, groupKeys, aggregates)
            : windowCalls.Length > 0 ? TopPerGroupNormalizer.MatchWindowCalls(node, windowCalls, rankLimits)
            : TopPerGroupNormalizer.MatchFirstRows(node, order)) ?? node;
        node = isGrouped ? new AggregateNode(node, groupKeys, aggregates) : node;
        node = syntax.Having is { } having ? new FilterNode(node, [.. having.Conjuncts()]) : node;
        node = new ProjectNode(node);
        return syntax.IsDistinct ? new AggregateNode(node, outputs, []) : node;
    }

    private static OutputColumn[]? GetColumns(QueryBlock block)
    {
        if (block.Branches.Count > 0)
        {
            return block.Branches[0].Columns
                ?.Select(column => column with { Expression = null, Origin = null }).ToArray();
        }

        List<OutputColumn> columns = [];
        foreach ((Node value, string? alias) in block.Syntax.Outputs)
        {
            if (value.Kind != NodeKind.Star)
            {
                RelationNode? relation = block.Source.FindRelation(value);
                columns.Add(
                    new(GetOutputName((value, alias)), value, relation is null ? null : (relation, value.Text)));
                continue;
            }

            RelationNode[] relations = [.. block.Relations.Where(relation => relation.Reference.Owns(value))];
            bool mergesColumns = value.Qualifier.Length == 0
                && block.Joins.Any(join => join.Clause is { UsingColumns.Length: > 0 } or { HidesColumns: true });
            if (mergesColumns || relations.Length == 0 || relations.Any(relation => relation.HasUnknownColumns))
            {
                return null;
            }

            columns.AddRange(relations.SelectMany(relation => relation.ColumnNames.Select(
                name => new OutputColumn(name, null, name is null ? null : (relation, name)))));
        }

        return columns.Count == 0 ? null : [.. columns];
    }
}
