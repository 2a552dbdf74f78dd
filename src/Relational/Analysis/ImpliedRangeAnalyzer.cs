using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Analysis;

/// <summary>
/// Derives the limits that a condition implies on one table's start and end. A comparison gives a limit, AND takes
/// the tightest, OR the loosest, and NOT asks for the opposite outcome. Whatever is not understood implies nothing.
/// The condition stays in the statement, so a window that is too wide costs time and never changes an answer.
/// </summary>
internal sealed class ImpliedRangeAnalyzer(
    PeriodSource source, StabilityAnalyzer stability, Func<string, ValueKind> getKind)
{
    // CASE reads each WHEN twice, so nesting doubles the work. No text of the greatest length has this many nodes.
    private const int MaxSteps = ParsedStatement.MaxLength;

    private readonly MonotonicExpressionAnalyzer _terms = new(source, stability, getKind);
    private int _steps;

    /// <summary>The limits of the rows for which a condition has one of the expected outcomes.</summary>
    public ImpliedRange Analyze(Node node, Truth expected = Truth.True)
    {
        if (++_steps > MaxSteps || !node.Any(source.IsBound))
        {
            return AnalyzeConstant(node, expected);
        }

        bool affirms = expected.HasFlag(Truth.True);
        ImpliedRange Combine(bool isAnd, IEnumerable<ImpliedRange> parts) =>
            isAnd == affirms ? ImpliedRange.AllOf([.. parts]) : ImpliedRange.AnyOf([.. parts]);

        return node switch
        {
            { Kind: NodeKind.And or NodeKind.Or } =>
                Combine(node.Kind == NodeKind.And, node.Children.Select(part => Analyze(part, expected))),
            { Kind: NodeKind.Not } => Analyze(node[0], expected ^ Truth.True ^ Truth.False),
            { Kind: NodeKind.IsTruth } => Analyze(node[0], (node.Text, affirms) switch
            {
                ("true", true) => Truth.True,
                ("true", false) => Truth.NotTrue,
                (_, true) => Truth.False,
                (_, false) => Truth.NotFalse,
            }),
            { Kind: NodeKind.Call, Text: "coalesce", Children: [Node test, { Kind: NodeKind.Boolean } fallback] } =>
                Analyze(
                    test, fallback.Text == "true" == affirms ? expected | Truth.Unknown : expected & ~Truth.Unknown),
            { Kind: NodeKind.Case } => AnalyzeCase(node.Children, expected),
            { Kind: NodeKind.IsNull } when affirms =>
                AnalyzeNullTest(_terms.Analyze(node[0], isUpper: true), admitsNull: true),
            { Kind: NodeKind.Call, Text: "lower_inf" or "upper_inf", Children: [Node range] }
                when expected == Truth.True && source.IsBound(range) =>
                AnalyzeNullTest(_terms.CreateBound(isStart: node.Text == "lower_inf"), admitsNull: false),
            { Kind: NodeKind.Between } => Combine(
                isAnd: true,
                [
                    AnalyzeComparison(node[0], ">=", node[1], expected),
                    AnalyzeComparison(node[0], "<=", node[2], expected),
                ]),
            { Kind: NodeKind.In } when !node.Any(part => part.Kind == NodeKind.Subquery) => Combine(
                isAnd: false, node.Children[1..].Select(item => AnalyzeComparison(node[0], "=", item, expected))),
            _ when Comparisons.IsComparison(node) => AnalyzeComparison(node[0], node.Text, node[1], expected),
            { Kind: NodeKind.Operator, Children: [Node left, Node right] } when expected == Truth.True =>
                ImpliedRange.AllOf(
                [
                    AnalyzePeriodTest(left, node.Text, right),
                    AnalyzePeriodTest(right, MirrorRangeOperator(node.Text), left),
                ]),
            _ => ImpliedRange.Unlimited,
        };
    }

    private static string MirrorRangeOperator(string test) => test switch { "@>" => "<@", "<@" => "@>", _ => test };

    /// <summary>A condition such as "@to is null" lets every row pass or none.</summary>
    private ImpliedRange AnalyzeConstant(Node node, Truth expected)
    {
        if (node.Kind is NodeKind.Boolean or NodeKind.Null)
        {
            Truth outcome = node.Text switch { "true" => Truth.True, "false" => Truth.False, _ => Truth.Unknown };
            return expected.HasFlag(outcome) ? ImpliedRange.Unlimited : ImpliedRange.Empty;
        }

        ConditionalLimit? conditional = stability.CanCopy(node) ? new(node, expected, null) : null;
        return new(conditional, conditional, AdmitsNull: true);
    }

    private ImpliedRange AnalyzeCase(Node[] parts, Truth expected)
    {
        Node[][] whens = [.. parts.Chunk(2).Where(pair => pair.Length == 2)];
        ImpliedRange otherwise = parts.Length % 2 == 1 ? Analyze(parts[^1], expected)
            : expected.HasFlag(Truth.Unknown) ? ImpliedRange.Unlimited
            : ImpliedRange.Empty;

        return ImpliedRange.AnyOf(
        [
            .. whens.Select(when => ImpliedRange.AllOf([Analyze(when[0]), Analyze(when[1], expected)])),
            ImpliedRange.AllOf([.. whens.Select(when => Analyze(when[0], Truth.NotTrue)), otherwise]),
        ]);
    }

    private static ImpliedRange AnalyzeNullTest(MonotonicExpression? term, bool admitsNull) => term switch
    {
        { Function: MonotonicFunction.Bound, IsStart: true } => new(null, new NullBoundLimit(), admitsNull),
        { Function: MonotonicFunction.Bound, IsStart: false } => new(new NullBoundLimit(), null, admitsNull),
        _ => ImpliedRange.Unlimited,
    };

    private ImpliedRange AnalyzeComparison(Node left, string comparison, Node right, Truth expected)
    {
        comparison = expected.HasFlag(Truth.True) ? comparison : Comparisons.Negate(comparison);
        bool orUnknown = expected.HasFlag(Truth.Unknown);
        if (comparison == "=" && !orUnknown
            && source.Period.Range is not null && (source.IsBound(left) || source.IsBound(right)))
        {
            return ImpliedRange.AllOf([AnalyzePeriodTest(left, "=", right), AnalyzePeriodTest(right, "=", left)]);
        }

        bool isStrict = comparison is "<" or ">";
        ImpliedRange AtMost(Node lesser, Node greater) => ImpliedRange.AllOf(
        [
            AnalyzeInequality(lesser, greater, isUpper: true, orUnknown, isStrict),
            AnalyzeInequality(greater, lesser, isUpper: false, orUnknown, isStrict),
        ]);

        return comparison switch
        {
            "<" or "<=" => AtMost(left, right),
            ">" or ">=" => AtMost(right, left),
            "=" => ImpliedRange.AllOf([AtMost(left, right), AtMost(right, left)]),
            _ => ImpliedRange.Unlimited,
        };
    }

    /// <summary>
    /// A limit from above on either bound limits the start, and one from below the end. For the other bound that holds
    /// only where it is not NULL and the row is not reversed; the window asks for reversed rows besides.
    /// </summary>
    private ImpliedRange AnalyzeInequality(Node subject, Node value, bool isUpper, bool orUnknown, bool isStrict)
    {
        if (_terms.Analyze(subject, isUpper) is not { } term
            || (term.IsStart != isUpper && (orUnknown || term.HidesNull)))
        {
            return ImpliedRange.Unlimited;
        }

        // Whatever is at most least(e, @to) is at most @to, unless that is NULL.
        bool isExtreme = value.Is(NodeKind.Call, isUpper ? "least" : "greatest") && stability.IsStable(value);
        ComparisonLimit? limit = stability.CanCopy(value)
            ? new(value, term, [subject]) { IsOpenIfNull = orUnknown, IsStrict = isStrict }
            : isExtreme && Array.Find(value.Children, stability.CanCopy) is { } part
                ? new(part, term, [value, subject]) { IsOpenIfNull = true }
            : null;

        return limit is null
            ? ImpliedRange.Unlimited
            : new(isUpper ? null : limit, isUpper ? limit : null, AdmitsNull: orUnknown || term.HidesNull);
    }

    /// <summary>A test that takes both bounds at once: OVERLAPS, or an operator of ranges.</summary>
    private ImpliedRange AnalyzePeriodTest(Node row, string test, Node other)
    {
        if (test == "overlaps")
        {
            return AnalyzeOverlaps(row, other);
        }

        if (!stability.CanCopy(other))
        {
            return ImpliedRange.Unlimited;
        }

        ComparisonLimit? Edge(MonotonicExpression? term, bool isStart, string type, Node[] typedLike) =>
            term?.IsStart == isStart
                ? new(other, term, typedLike) { RangeType = type, IsOpenIfNull = true }
                : null;

        if (source.Period.Range is { } range && source.IsBound(row) && test is "&&" or "@>" or "<@" or "=")
        {
            return new(
                Edge(_terms.CreateBound(isStart: false), isStart: false, range.TypeName, []),
                Edge(_terms.CreateBound(isStart: true), isStart: true, range.TypeName, []),
                AdmitsNull: false);
        }

        // Not <@, since a row that ends where it starts makes an empty range, which every other contains.
        bool isConstructor = row is { Kind: NodeKind.Call, Children.Length: 2 or 3 }
            && StabilityAnalyzer.RangeTypes.Contains(row.Text);
        return !isConstructor || test is not ("&&" or "@>") ? ImpliedRange.Unlimited : new(
            Edge(_terms.Analyze(row[1], isUpper: false), isStart: false, row.Text, [row[1]]),
            Edge(_terms.Analyze(row[0], isUpper: true), isStart: true, row.Text, [row[0]]),
            AdmitsNull: true);
    }

    private ImpliedRange AnalyzeOverlaps(Node row, Node other)
    {
        if (row.Children is not [Node start, Node end]
            || other is not { Kind: NodeKind.Row, Children: [Node first, Node second] }
            || source.Period.Range is not null || !source.Is(start, source.Period.Start)
            || _terms.Analyze(end, isUpper: false) is not { IsStart: false, IsPlain: true, MayBeWider: false }
            || !stability.CanCopy(first) || !stability.CanCopy(second))
        {
            return ImpliedRange.Unlimited;
        }

        // A default that lies before the start turns the row around, so that it reaches back from its start.
        bool keepsOrder = end.Kind == NodeKind.Column
            || (end is { Text: "coalesce", Children: [{ Kind: NodeKind.Column }, Node fallback] }
                && (fallback.Kind == NodeKind.Cast ? fallback[0] : fallback).Is(NodeKind.String, "infinity"));
        OverlapsLimit pair = new(first, second);
        return new(pair, keepsOrder ? pair : null, AdmitsNull: true);
    }
}
