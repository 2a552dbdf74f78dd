using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Rewriting;

/// <summary>One side of a join between rows and points: the row starts by the point, or ends from it on.</summary>
/// <param name="Conjunct">The condition that says so. It may hold the other side too.</param>
/// <param name="Bound">An expression of the row alone: the bound, or a range that has it.</param>
/// <param name="Point">An expression that does not depend on the row.</param>
/// <param name="IsStart">Whether the bound must be at most the point, or else at least.</param>
/// <param name="IsInclusive">Whether an equal bound passes. A range must also include that bound.</param>
internal sealed record SweepLimit(Node Conjunct, Node Bound, Node Point, bool IsStart, bool IsInclusive)
{
    public bool IsRange { get; init; }

    /// <summary>Whether a NULL bound passes, as the missing bound of a range does.</summary>
    public bool PassesNull { get; init; }

    /// <summary>Whether a NULL bound is replaced by the point, and so passes unless that is NULL too.</summary>
    public bool DefaultsToPoint { get; init; }

    /// <summary>The limits that together are equivalent to a conjunct; none if it says anything else.</summary>
    public static SweepLimit[] Parse(Node conjunct, ScanNode scan)
    {
        SqlSource source = scan.Block.Source;
        bool IsOfRow(Node node) => source.GetDependencies(node) is { Count: 1 } relations && relations.Contains(scan);
        SweepLimit[] ParseComparison(Node test) =>
        [
            .. from comparison in Comparisons.GetOrientations(test)
               let isInclusive = comparison.Operator[^1] == '='
               let defaultsToPoint = isInclusive
                   && comparison.Left is { Kind: NodeKind.Call, Text: "coalesce", Children: [_, _] }
                   && source.AreEquivalent(comparison.Left[1], comparison.Right)
               let bound = defaultsToPoint ? comparison.Left[0] : comparison.Left
               where comparison.Operator is not ("=" or "<>") && IsOfRow(bound)
                   && !source.DependsOn(comparison.Right, scan)
               select new SweepLimit(conjunct, bound, comparison.Right, comparison.Operator[0] == '<', isInclusive)
               {
                   PassesNull = defaultsToPoint,
                   DefaultsToPoint = defaultsToPoint,
               },
        ];
        SweepLimit[] ParseRange(Node range, Node first, Node last, bool includesLast) =>
            !IsOfRow(range) || source.DependsOn(last, scan) ? [] :
            [
                new(conjunct, range, last, IsStart: true, includesLast) { IsRange = true, PassesNull = true },
                new(conjunct, range, first, IsStart: false, IsInclusive: true) { IsRange = true, PassesNull = true },
            ];

        return conjunct switch
        {
            { Kind: NodeKind.Between } => ParseComparison(conjunct) is [_, _] both ? both : [],
            { Kind: NodeKind.Or, Children: [_, _] tests }
                when Array.Find(tests, test => test.Kind == NodeKind.IsNull) is { } isNull
                    && Array.Find(tests, Comparisons.IsComparison) is { } test =>
                ParseComparison(test) is [var limit] && source.AreEquivalent(limit.Bound, isNull[0])
                    ? [limit with { PassesNull = true, DefaultsToPoint = false }]
                    : [],
            { Kind: NodeKind.Operator, Text: "@>" or "<@", Children: [Node left, Node right] }
                when (conjunct.Text == "@>" ? (left, right) : (right, left)) is var (range, point)
                    && IsRangeValue(range, source) && IsScalar(point, source) =>
                        ParseRange(range, point, point, includesLast: true),
            { Kind: NodeKind.Operator, Text: "&&", Children: [_, _] operands }
                when Array.Find(operands, operand => IsBucket(operand, source)) is { } bucket
                    && Array.Find(operands, operand => operand != bucket && IsRangeValue(operand, source))
                        is { } range =>
                ParseRange(range, bucket[0], bucket[1], includesLast: false),
            _ => ParseComparison(conjunct),
        };
    }

    private static bool IsRangeValue(Node node, SqlSource source) => StabilityAnalyzer.RangeTypes.Contains(
        (node.Kind == NodeKind.Call ? node.Text : source.FindColumn(node)?.TypeName) ?? "");

    private static bool IsScalar(Node node, SqlSource source) => node.Kind == NodeKind.Cast
        ? !node.Text.Contains("range", StringComparison.Ordinal)
        : node.Is(NodeKind.Call, "lower") || node.Is(NodeKind.Call, "upper") || source.FindRelation(node) is SeriesNode
            || source.FindColumn(node) is { Kind: not ValueKind.Other } || IsSeriesOutput(node, source);

    private static bool IsSeriesOutput(Node node, SqlSource source) =>
        source.FindRelation(node) is SubqueryNode subquery
        && subquery.Query.Columns?.ElementAtOrDefault(subquery.GetOrdinal(node.Text))?.Expression is { } value
        && (value.Is(NodeKind.Call, "generate_series") || IsScalar(value, subquery.Query.Source));

    /// <summary>
    /// A half-open range from a value of a series, of positive length, and so never empty or unbounded.
    /// </summary>
    private static bool IsBucket(Node node, SqlSource source) =>
        node is
        {
            Kind: NodeKind.Call,
            Children: [Node first, { Text: "+", Children: [Node start, Node length] }, .. Node[] bounds],
        }
        && StabilityAnalyzer.RangeTypes.Contains(node.Text) && bounds is [] or [{ Text: "[)" }]
        && source.FindRelation(first) is SeriesNode && source.AreEquivalent(first, start)
        && (length.Kind == NodeKind.Cast ? length[0] : length)
            is { Kind: NodeKind.String or NodeKind.Number, Text: [>= '1' and <= '9', ..] text }
        && !text.Contains('-', StringComparison.Ordinal) && !text.Contains("ago", StringComparison.OrdinalIgnoreCase);
}
