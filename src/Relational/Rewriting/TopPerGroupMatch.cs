using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Rewriting;

/// <summary>
/// A scan that can be limited to the first rows of each of its own groups, for each combination of the other relations'
/// rows. Such a combination and group lies within one group of the block, so a row that is not among the first there
/// is not among the block's first either.
/// </summary>
/// <param name="Scan">The table that has the order column.</param>
/// <param name="Top">The plan node.</param>
/// <param name="OrderColumn">The name of that column.</param>
/// <param name="GroupColumns">The scan's columns among the group keys.</param>
/// <param name="Conjuncts">The conditions to evaluate before the first rows are taken.</param>
/// <param name="Equalities">The values that conditions give to the scan's columns.</param>
internal sealed record TopPerGroupMatch(
    ScanNode Scan,
    TopPerGroupNode Top,
    string OrderColumn,
    string[] GroupColumns,
    Node[] Conjuncts,
    IReadOnlyList<KeyEquality> Equalities)
{
    private SqlSource Source => Scan.Block.Source;

    /// <summary>The relations that must be joined before the scan; null if a name is unresolved.</summary>
    public IEnumerable<RelationNode>? Dependencies => Source.GetDependencies(Conjuncts)
        ?.Concat(Equalities.SelectMany(equality => equality.Dependencies))
        .Where(relation => relation != Scan);

    /// <summary>Null if the order is not by a table's column, or the block depends on the scan's other rows.</summary>
    public static TopPerGroupMatch? TryCreate(LogicalPlan plan, TopPerGroupNode top, ScanNode scan, string orderColumn)
    {
        (QueryBlock block, SqlSource source) = (top.Block, top.Block.Source);
        Node[] ownKeys = Array.FindAll(top.Keys, key => source.DependsOn(key, scan));
        Node[] conjuncts = top.Selector is { } selector
            ? [selector]
            : top.AntiJoinFilters ?? block.GetFilterConjuncts(scan);
        List<KeyEquality> equalities = KeyEquality.FindAll(plan, scan);
        bool isValid = scan.Block == block
            && ownKeys.All(key => key.Kind == NodeKind.Column && scan.FindColumn(key.Text) is not null)
            && (top.Selector is not null
                ? ComparesKeysOnlyForEquality(plan, top)
                : top.AntiJoinFilters is not null || IsIndependentOfOtherRows(top, scan, conjuncts, equalities));
        string[] groupColumns = [.. ownKeys.Select(key => key.Text).Distinct()];
        return isValid && !groupColumns.Contains(orderColumn)
            ? new(scan, top, orderColumn, groupColumns, conjuncts, equalities)
            : null;
    }

    /// <summary>
    /// An equality that selects a single group of a column. A comparison with another type or collation could match
    /// several, as a float does with large integers.
    /// </summary>
    public KeyEquality? FindFixedValue(string column) => Equalities.FirstOrDefault(equality => equality.Column == column
        && equality.ValueColumn is var (relation, name)
        && (relation.FindColumn(name), Scan.FindColumn(column)) is ({ } value, { } own)
        && (own.Kind == ValueKind.Text
            ? value.Kind == ValueKind.Text && own.ExactEquality && value.ExactEquality
            : own.TypeName == value.TypeName || (Ordinals.IsInteger(own.Kind) && Ordinals.IsInteger(value.Kind))));

    /// <summary>The conditions on one column alone, which limit the keys worth visiting.</summary>
    public IEnumerable<Node> GetKeyFilters(string column) => Scan.Block.GetFilterConjuncts(Scan).Where(conjunct =>
        !conjunct.Any(node => node.Query is not null)
        && Source.GetFreeUses(conjunct.Span).All(use => use.Relation == Scan && use.Node.Text == column));

    /// <summary>The comparisons of the order column with a value, any of which excludes NULL.</summary>
    public IEnumerable<Comparison> GetOrderLimits() => Conjuncts.SelectMany(Comparisons.GetOrientations).Where(test =>
        Source.FindRelation(test.Left) == Scan && test.Left.Text == OrderColumn && !Source.DependsOn(test.Right, Scan));

    /// <summary>
    /// Every condition that can discard a row of the scan must be among <paramref name="conjuncts"/>. A later left join
    /// discards none, unless a condition or a key reads its right input.
    /// </summary>
    private static bool IsIndependentOfOtherRows(
        TopPerGroupNode top, ScanNode scan, Node[] conjuncts, List<KeyEquality> equalities)
    {
        (QueryBlock block, SqlSource source) = (top.Block, top.Block.Source);
        JoinNode[] lookups = [.. block.GetJoinsAbove(scan)
            .Where(step => step is { IsLeft: true, Join.Clause.Kind: JoinKind.Left })
            .Select(step => step.Join)];
        RelationNode[] lookedUp = [.. lookups.SelectMany(join => join.Right.GetSubtree().OfType<RelationNode>())];
        bool IsInLookup(ColumnUse use) =>
            lookups.Any(join => (join.Clause!.Right.Span.Start..join.Clause.Span.End).Contains(use.Node.Span));

        // These are evaluated before the first rows are taken.
        Range[] spans =
            [.. top.Keys.Append(block.Syntax.Where).OfType<Node>().Select(node => node.Span), block.Syntax.From!.Span];
        int usingCount = block.GetJoinsAbove(scan).Select(step => step.Join).Except(lookups)
            .Sum(join => join.Clause!.UsingColumns.Length);
        return usingCount == equalities.Count(equality => equality.IsImplicit)
            && block.GetJoinsAbove(scan).All(
                step => step.Join.Clause is { HidesColumns: false, Kind: JoinKind.Inner or JoinKind.Left })
            && source.Uses.Where(use => spans.Any(span => span.Contains(use.Node.Span)) && !IsInLookup(use)).All(use =>
                use.Relation == scan
                    ? top.Keys.Contains(use.Node) || conjuncts.Any(conjunct => conjunct.Span.Contains(use.Node.Span))
                    : use.Relation is not null && !lookedUp.Contains(use.Relation));
    }

    /// <summary>
    /// The subquery gets a value equal to each key, which need not be identical to it, as 1.0 is not to 1.00.
    /// </summary>
    private static bool ComparesKeysOnlyForEquality(LogicalPlan plan, TopPerGroupNode top)
    {
        HashSet<Node> operands = [.. plan.Blocks
            .SelectMany(block => block.Syntax.Conditions)
            .SelectMany(condition => condition.SelfAndDescendants())
            .Where(node => node.Is(NodeKind.Operator, "="))
            .SelectMany(node => node.Children)];
        return top.Keys.All(operands.Contains);
    }
}
