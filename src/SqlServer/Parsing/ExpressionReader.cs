using Microsoft.SqlServer.TransactSql.ScriptDom;
using TemporalSql.Relational.Syntax;
using WindowClause = TemporalSql.Relational.Syntax.WindowClause;

namespace TemporalSql.SqlServer.Parsing;

/// <summary>
/// Turns ScriptDom's expressions into the shared model. Only what means the same there gets a kind other than Other.
/// </summary>
/// <param name="readQuery">Converts a subquery.</param>
internal sealed class ExpressionReader(Func<QueryExpression, SelectBlock> readQuery)
{
    // Each level takes kilobytes of stack, here and in whatever walks the nodes.
    // What lies deeper is flattened into Other.
    public const int MaxDepth = 32;

    public Node Read(TSqlFragment fragment) => Read(fragment, 1);

    public Node? ReadOptional(TSqlFragment? fragment) => fragment is null ? null : Read(fragment);

    /// <summary>Null for a user's function, which always has a schema.</summary>
    public static string? GetName(FunctionCall call) =>
        call.CallTarget is null ? call.FunctionName.Value.ToLowerInvariant() : null;

    private Node Read(TSqlFragment fragment, int depth)
    {
        Range span = fragment.GetSpan();
        Node Make(NodeKind kind, string text, params IEnumerable<TSqlFragment> children) =>
            new(kind, text, span, [.. children.Select(child => Read(child, depth + 1))]);
        Node Negated(bool negated, Node node) => negated ? new(NodeKind.Not, "not", span, node) : node;

        Node? node = fragment switch
        {
            _ when depth > MaxDepth => null,
            PrimaryExpression { Collation: not null } => null,
            ParenthesisExpression inner => Read(inner.Expression, depth + 1),
            BooleanParenthesisExpression inner => Read(inner.Expression, depth + 1),
            ColumnReferenceExpression { ColumnType: ColumnType.Wildcard } => Make(NodeKind.Star, "*"),
            ColumnReferenceExpression { ColumnType: ColumnType.Regular, MultiPartIdentifier.Identifiers: var parts } =>
                Column(parts, span),
            VariableReference variable => Make(NodeKind.Parameter, variable.Name[1..]),
            IntegerLiteral or NumericLiteral => Make(NodeKind.Number, ((Literal)fragment).Value),
            StringLiteral text => Make(NodeKind.String, text.Value),
            NullLiteral => Make(NodeKind.Null, "null"),
            BooleanBinaryExpression { BinaryExpressionType: var type } both =>
                Make(type == BooleanBinaryExpressionType.And ? NodeKind.And : NodeKind.Or, "", Chain(both, type)),
            BooleanNotExpression not => Make(NodeKind.Not, "not", not.Expression),
            BooleanIsNullExpression test => Negated(test.IsNot, Make(NodeKind.IsNull, "", test.Expression)),
            BooleanComparisonExpression test when Symbol(test.ComparisonType) is { } symbol =>
                Make(NodeKind.Operator, symbol, test.FirstExpression, test.SecondExpression),
            BooleanTernaryExpression range => Negated(
                range.TernaryExpressionType == BooleanTernaryExpressionType.NotBetween,
                Make(NodeKind.Between, "", range.FirstExpression, range.SecondExpression, range.ThirdExpression)),
            InPredicate { Subquery: null } list =>
                Negated(list.NotDefined, Make(NodeKind.In, "", list.Values.Prepend(list.Expression))),
            UnaryExpression { UnaryExpressionType: UnaryExpressionType.Negative } minus =>
                Make(NodeKind.Operator, "-", minus.Expression),
            BinaryExpression sum when Symbol(sum.BinaryExpressionType) is { } symbol =>
                Make(NodeKind.Operator, symbol, sum.FirstExpression, sum.SecondExpression),
            CastCall
            {
                DataType: SqlDataTypeReference { SqlDataTypeOption: SqlDataTypeOption.Bit },
                Parameter: IntegerLiteral { Value: "0" or "1" } flag,
            } => Make(NodeKind.Boolean, flag.Value == "1" ? "true" : "false"),
            CastCall cast => Make(NodeKind.Cast, TypeName(cast.DataType), cast.Parameter),
            ConvertCall { Style: null or IntegerLiteral } cast =>
                Make(NodeKind.Cast, cast.Style is null ? TypeName(cast.DataType) : "", cast.Parameter),
            CoalesceExpression call => Make(NodeKind.Call, "coalesce", call.Expressions),
            ScalarSubquery subquery => ReadSubquery(subquery.QueryExpression),
            FunctionCall { OverClause: null, UniqueRowFilter: not UniqueRowFilter.Distinct } call => Called(call),
            _ => null,
        };

        node ??= new(NodeKind.Other, "", span, [.. ReadOpaqueParts(fragment)]);
        node.Span = span;
        if (fragment is FunctionCall function && GetName(function) is { } name)
        {
            (node.Kind == NodeKind.Cast ? node[0] : node).Call = ReadCall(function, name);
        }

        return node;

        Node? Called(FunctionCall call) => (GetName(call), call.Parameters) switch
        {
            ("count", _) => new(NodeKind.Cast, "int", span, Make(NodeKind.Call, "count", call.Parameters)),
            ("count_big", _) => Make(NodeKind.Call, "count", call.Parameters),
            ("min" or "max", _) => Make(NodeKind.Call, GetName(call)!, call.Parameters),

            // ISNULL forces its default into the column's type, which changes nothing for these.
            ("isnull", [_, StringLiteral or IntegerLiteral]) => Make(NodeKind.Call, "coalesce", call.Parameters),

            // The model does no arithmetic; it needs to know only that this is constant, and about where it lies.
            ("dateadd", [_, var amount, var time]) => Make(NodeKind.Operator, "+", time, amount),
            _ => null,
        };
    }

    private static Node Column(IList<Identifier> parts, Range span) =>
        new(NodeKind.Column, parts[^1].Value, span) { Qualifier = [.. parts.SkipLast(1).Select(part => part.Value)] };

    private static CallSyntax ReadCall(FunctionCall call, string name)
    {
        // These copies serve only to compare keys, so anything but a column is opaque.
        static Node ReadKey(ScalarExpression key) =>
            key is ColumnReferenceExpression { MultiPartIdentifier: { } column }
                ? Column(column.Identifiers, key.GetSpan())
                : new(NodeKind.Other, "", key.GetSpan());
        WindowClause? window = call.OverClause is not { } over ? null : new(
            null,
            [.. over.Partitions.Select(ReadKey)],
            [.. over.OrderByClause?.OrderByElements.Select(key => new SortKey(
                ReadKey(key.Expression),
                key.SortOrder == SortOrder.Descending,
                key.SortOrder != SortOrder.Descending)) ?? []]);
        return new(null, name == "count_big" ? "count" : name, []) { HasModifiers = true, Window = window };
    }

    private Node ReadSubquery(QueryExpression query) =>
        new(NodeKind.Other, "", query.GetSpan()) { Query = readQuery(query) };

    /// <summary>The column references and the outermost subqueries within a fragment.</summary>
    private IEnumerable<Node> ReadOpaqueParts(TSqlFragment fragment)
    {
        List<QueryExpression> queries = fragment.All<QueryExpression>();
        bool IsOutermost(TSqlFragment part) =>
            !queries.Exists(query => query != part && query.GetSpan().Contains(part.GetSpan()));
        return fragment.All<ColumnReferenceExpression>()
            .Where(column => column.MultiPartIdentifier is not null && IsOutermost(column))
            .Select(column => Column(column.MultiPartIdentifier.Identifiers, column.GetSpan()))
            .Concat(queries.Where(IsOutermost).Select(ReadSubquery));
    }

    private static IEnumerable<TSqlFragment> Chain(BooleanExpression part, BooleanBinaryExpressionType type) =>
        part is BooleanBinaryExpression both && both.BinaryExpressionType == type
            ? [.. Chain(both.FirstExpression, type), .. Chain(both.SecondExpression, type)]
            : [part];

    /// <summary>Empty for a type with a length or a scale, since a cast to it may round.</summary>
    private static string TypeName(DataTypeReference type) =>
        type is SqlDataTypeReference { Parameters.Count: 0, SqlDataTypeOption: var option }
        && option is not (SqlDataTypeOption.Decimal or SqlDataTypeOption.Numeric or SqlDataTypeOption.Money
            or SqlDataTypeOption.SmallMoney or SqlDataTypeOption.TinyInt)
            ? option.ToString().ToLowerInvariant()
            : "";

    private static string? Symbol(BooleanComparisonType type) => type switch
    {
        BooleanComparisonType.Equals => "=",
        BooleanComparisonType.NotEqualToBrackets or BooleanComparisonType.NotEqualToExclamation => "<>",
        BooleanComparisonType.LessThan => "<",
        BooleanComparisonType.GreaterThan => ">",
        BooleanComparisonType.LessThanOrEqualTo or BooleanComparisonType.NotGreaterThan => "<=",
        BooleanComparisonType.GreaterThanOrEqualTo or BooleanComparisonType.NotLessThan => ">=",
        _ => null,
    };

    private static string? Symbol(BinaryExpressionType type) => type switch
    {
        BinaryExpressionType.Add => "+",
        BinaryExpressionType.Subtract => "-",
        BinaryExpressionType.Multiply => "*",
        BinaryExpressionType.Divide => "/",
        _ => null,
    };
}
