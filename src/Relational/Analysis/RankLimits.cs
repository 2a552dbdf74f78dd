using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>
/// What a query's conditions require of a subquery's columns, as <c>rank = 1</c> and <c>s = last_s</c> do.
/// </summary>
/// <param name="tests">The comparisons that have one of those columns on the left.</param>
/// <param name="reference">The subquery.</param>
internal sealed class RankLimits(Comparison[] tests, TableReference? reference)
{
    public static RankLimits None { get; } = new([], null);

    /// <summary>
    /// A comparison is not true of NULL, so it discards the subquery's other rows even if an outer join replaces them.
    /// </summary>
    public static RankLimits Create(SelectBlock block, TableReference reference)
    {
        IEnumerable<Comparison> tests = GetJoinConditions(block.From, reference).Append(block.Where).OfType<Node>()
            .SelectMany(condition => condition.Conjuncts())
            .SelectMany(Comparisons.GetOrientations)
            .Where(test => test.Left.Kind == NodeKind.Column && reference.Owns(test.Left));
        return reference.ColumnNames.Length > 0 ? None : new([.. tests], reference);
    }

    /// <summary>The greatest value of a column that can pass; null if there is no limit.</summary>
    public int? GetLimit(string? column) => tests
        .Where(test => test.Left.Text == column && test.Operator is "=" or "<=" or "<")
        .Min(test => test.Right.AsInteger() - (test.Operator == "<" ? 1 : 0));

    /// <summary>Whether two columns must be equal.</summary>
    public bool AreEqual(string? left, string? right) => tests.Any(test => test.Operator == "="
        && test.Left.Text == left && test.Right.Kind == NodeKind.Column && test.Right.Text == right
        && reference!.Owns(test.Right));

    /// <summary>
    /// The condition of the join that has the subquery as an input, unless that join preserves its rows.
    /// </summary>
    private static IEnumerable<Node?> GetJoinConditions(FromItem? item, TableReference reference) => item switch
    {
        JoinClause { Kind: JoinKind.Inner or JoinKind.Left } join when ReferenceEquals(join.Right, reference) =>
            [join.Condition],
        JoinClause { Kind: JoinKind.Inner } join when ReferenceEquals(join.Left, reference) => [join.Condition],
        JoinClause join => GetJoinConditions(join.Left, reference).Concat(GetJoinConditions(join.Right, reference)),
        _ => [],
    };
}
