using TemporalSql.Provider.Operators;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Planning;

/// <summary>
/// Translates SQL conditions to <see cref="RowFilter"/> predicates. NOT is pushed down to the comparisons, which keeps
/// three-valued logic exact. The result is null for a condition that the cache cannot evaluate as the server does.
/// </summary>
internal sealed class RowFilterCompiler(
    Func<Node, (int Position, ColumnDefinition Column)?> findColumn, OperandEvaluator operands)
{
    // Each list element costs one test for each row. For longer lists the server's hashing is faster.
    private const int MaxListLength = 64;

    /// <summary>Compiles the conjunction of <paramref name="conditions"/>.</summary>
    public RowFilterBinder? Compile(IEnumerable<Node> conditions) =>
        Combine(isDisjunction: false, [.. conditions.Select(condition => Compile(condition, negate: false))]);

    private RowFilterBinder? Compile(Node node, bool negate) => node switch
    {
        { Kind: NodeKind.And or NodeKind.Or } => Combine(
            node.Kind == NodeKind.Or != negate, Array.ConvertAll(node.Children, child => Compile(child, negate))),
        { Kind: NodeKind.Not } => Compile(node[0], !negate),

        // Not for unknown types: a composite IS NULL if all its fields are, and IS NOT NULL if none is.
        { Kind: NodeKind.IsNull } => findColumn(node[0]) is (int position, { Kind: not ValueKind.Other })
            ? columns => row => columns[position].IsNull(row) != negate
            : null,
        _ when Comparisons.IsComparison(node) => CompileComparison(node[0], node.Text, node[1], negate),
        { Kind: NodeKind.Between } => Combine(
            isDisjunction: negate,
            [CompileComparison(node[0], ">=", node[1], negate), CompileComparison(node[0], "<=", node[2], negate)]),
        { Kind: NodeKind.In } => Combine(
            isDisjunction: !negate,
            Array.ConvertAll(node.Children[1..], item => CompileComparison(node[0], "=", item, negate))),
        { Kind: NodeKind.EqualsAny } => CompileEqualsAny(node[0], node[1], negate),
        { Kind: NodeKind.Column } => findColumn(node) is (int position, { Kind: ValueKind.Boolean } column)
            ? CreateBinder(position, column, negate ? "<>" : "=", 1L, null)
            : null,
        _ => null,
    };

    private static RowFilterBinder? Combine(bool isDisjunction, RowFilterBinder?[] parts)
    {
        if (parts is [] or [_] || parts.Contains(null))
        {
            return parts switch { [] => _ => _ => !isDisjunction, [var single] => single, _ => null };
        }

        // A balanced tree keeps the call depth logarithmic in the length of a list.
        RowFilterBinder left = Combine(isDisjunction, parts[..(parts.Length / 2)])!;
        RowFilterBinder right = Combine(isDisjunction, parts[(parts.Length / 2)..])!;
        return isDisjunction
            ? columns => RowFilter.Or(left(columns), right(columns))
            : columns => RowFilter.And(left(columns), right(columns));
    }

    /// <summary>Compiles <c>coalesce(column, nullReplacement) comparison constant</c>.</summary>
    private static RowFilterBinder? CreateBinder(
        int position, ColumnDefinition column, string comparison, object? constant, object? nullReplacement)
    {
        if (constant is null)
        {
            return _ => _ => false;
        }

        if (!column.IsOrdered && !(column.ExactEquality && comparison is "=" or "<>"))
        {
            return null;
        }

        bool matchesNull = nullReplacement is not null && Comparisons.IsSatisfied(
            comparison,
            nullReplacement is string text
                ? text.Equals(constant) ? 0 : 1
                : Comparer<object>.Default.Compare(nullReplacement, constant));
        return matchesNull
            ? columns =>
                RowFilter.Or(RowFilter.Compare(columns[position], comparison, constant), columns[position].IsNull)
            : columns => RowFilter.Compare(columns[position], comparison, constant);
    }

    private RowFilterBinder? CompileEqualsAny(Node operand, Node array, bool negate) =>
        findColumn(operand) is (int position, var column)
        && operands.ExactList(array, column.Kind) is { Length: <= MaxListLength } values
            ? Combine(
                isDisjunction: !negate,
                Array.ConvertAll(values, item => CreateBinder(position, column, negate ? "<>" : "=", item.Value, null)))
            : null;

    private RowFilterBinder? CompileComparison(Node left, string comparison, Node right, bool negate)
    {
        comparison = negate ? Comparisons.Negate(comparison) : comparison;
        return CompileColumnComparison(left, comparison, right)
            ?? CompileColumnComparison(right, Comparisons.Mirror(comparison), left);
    }

    private RowFilterBinder? CompileColumnComparison(Node operand, string comparison, Node constant)
    {
        (Node columnNode, Node? fallback) =
            operand is { Kind: NodeKind.Call, Text: "coalesce", Children: [Node first, Node second] }
                ? (first, second)
                : (operand, null);
        if (findColumn(columnNode) is not (int position, var column)
            || operands.Exact(constant, column.Kind) is not { } limit)
        {
            return null;
        }

        Constant? replacement = fallback is null ? new(column.Kind, null) : operands.Exact(fallback, column.Kind);
        return replacement is { Value: var value }
            ? CreateBinder(position, column, comparison, limit.Value, value)
            : null;
    }
}
