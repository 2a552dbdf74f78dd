using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Analysis;

/// <summary>A comparison of two expressions.</summary>
internal readonly record struct Comparison(Node Left, string Operator, Node Right);

/// <summary>SQL's six comparison operators.</summary>
internal static class Comparisons
{
    public static bool IsComparison(Node node) =>
        node is { Kind: NodeKind.Operator, Text: "=" or "<>" or "<" or "<=" or ">" or ">=", Children.Length: 2 };

    /// <summary>
    /// Each comparison that a node asserts, once in each direction: two for an operator, four for BETWEEN, else none.
    /// </summary>
    public static IEnumerable<Comparison> GetOrientations(Node node)
    {
        Comparison[] comparisons = IsComparison(node) ? [new(node[0], node.Text, node[1])]
            : node.Kind == NodeKind.Between ? [new(node[0], ">=", node[1]), new(node[0], "<=", node[2])]
            : [];
        return comparisons.SelectMany(test => new[] { test, new(test.Right, Mirror(test.Operator), test.Left) });
    }

    /// <summary>The operator that gives the same result with its operands swapped.</summary>
    public static string Mirror(string comparison) =>
        comparison switch { "<" => ">", "<=" => ">=", ">" => "<", ">=" => "<=", _ => comparison };

    /// <summary>The operator that is true where <paramref name="comparison"/> is false.</summary>
    public static string Negate(string comparison) =>
        comparison switch { "<" => ">=", "<=" => ">", ">" => "<=", ">=" => "<", "=" => "<>", _ => "=" };

    /// <summary>
    /// Whether an operator is true of operands whose <c>CompareTo</c> gives <paramref name="order"/>.
    /// </summary>
    public static bool IsSatisfied(string comparison, int order) =>
        order < 0 ? comparison[0] == '<' : order == 0 ? comparison[^1] == '=' : comparison is ">" or ">=" or "<>";
}
