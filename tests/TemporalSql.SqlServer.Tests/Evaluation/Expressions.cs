using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace TemporalSql.SqlServer.Tests.Evaluation;

/// <summary>
/// Evaluates expressions from ScriptDom's tree. Whatever it does not know is an error, floating point above all.
/// </summary>
public sealed class Expressions(Func<QueryExpression, Scope, Relation> query)
{
    private static readonly Comparer<object> Ascending = Comparer<object>.Create((a, b) => Values.Compare(a, b)!.Value);

    /// <summary>
    /// Evaluates every branch of a CASE, since the server does not promise to skip any, and gives the result their
    /// common type.
    /// </summary>
    public bool Eager { get; set; }

    /// <summary>The quoted names of the objects that the session may not read, and of columns as object.name.</summary>
    public HashSet<string> Denied { get; } = [];

    public static object? Convert(object? value, DataTypeReference type) => Values.Convert(
        value,
        type.Name.BaseIdentifier.Value.ToLowerInvariant(),
        type is SqlDataTypeReference { Parameters: [IntegerLiteral scale] }
            ? int.Parse(scale.Value, CultureInfo.InvariantCulture)
            : 7);

    public object? Value(ScalarExpression? expression, Scope scope) => expression switch
    {
        null or NullLiteral => null,
        ColumnReferenceExpression { MultiPartIdentifier.Identifiers: var parts } =>
            scope.Find(parts.Count > 1 ? parts[^2].Value : null, parts[^1].Value),
        VariableReference variable => scope.Variables[variable.Name],
        StringLiteral text => text.Value,

        // A literal past the range of int is a decimal.
        IntegerLiteral or NumericLiteral when Integer((Literal)expression) is var whole =>
            new Number(whole, whole <= int.MaxValue ? Width.Regular : Width.Numeric),
        ParenthesisExpression inner => Value(inner.Expression, scope),
        UnaryExpression { UnaryExpressionType: UnaryExpressionType.Negative } minus =>
            Value(minus.Expression, scope) is Number n ? new Number(-n.Value, n.Width) : null,
        BinaryExpression binary => Arithmetic(
            binary.BinaryExpressionType, Value(binary.FirstExpression, scope), Value(binary.SecondExpression, scope)),
        ConvertCall call => Convert(Value(call.Parameter, scope), call.DataType),
        CastCall call => Convert(Value(call.Parameter, scope), call.DataType),
        IIfCall call => Pick(
            Test(call.Predicate, scope) == true ? call.ThenExpression : call.ElseExpression,
            [call.ThenExpression, call.ElseExpression],
            scope),
        SearchedCaseExpression choice => Searched(choice, scope),
        SimpleCaseExpression choice => Simple(choice, scope),
        CoalesceExpression call =>
            call.Expressions.Select(part => Value(part, scope)).FirstOrDefault(value => value is not null),
        LeftFunctionCall call =>
            Value(call.Parameters[0], scope) is string text ? text[..Whole(Value(call.Parameters[1], scope))] : null,
        ScalarSubquery subquery => query(subquery.QueryExpression, scope).Rows.SingleOrDefault()?.Single(),
        FunctionCall call => Call(call, scope),
        _ => throw new NotSupportedException(expression.GetType().Name),
    };

    public bool? Test(BooleanExpression? condition, Scope scope) => condition switch
    {
        null => true,
        BooleanBinaryExpression { BinaryExpressionType: BooleanBinaryExpressionType.And } both =>
            Test(both.FirstExpression, scope) is not false and var first
                ? first & Test(both.SecondExpression, scope)
                : false,
        BooleanBinaryExpression either => Test(either.FirstExpression, scope) is not true and var first
            ? first | Test(either.SecondExpression, scope)
            : true,
        BooleanComparisonExpression test =>
            Compare(Value(test.FirstExpression, scope), test.ComparisonType, Value(test.SecondExpression, scope)),
        BooleanParenthesisExpression inner => Test(inner.Expression, scope),
        BooleanNotExpression not => !Test(not.Expression, scope),
        BooleanIsNullExpression test => Value(test.Expression, scope) is null != test.IsNot,
        BooleanTernaryExpression range =>
            range.TernaryExpressionType == BooleanTernaryExpressionType.NotBetween ^ Between(range, scope),
        InPredicate list => list.NotDefined ^ In(list, scope),
        LikePredicate like => Like(Value(like.FirstExpression, scope), Value(like.SecondExpression, scope)),
        ExistsPredicate exists => query(exists.Subquery.QueryExpression, scope).Rows.Count > 0,
        _ => throw new NotSupportedException(condition.GetType().Name),
    };

    /// <summary>Nulls come first, as on the server.</summary>
    public List<Scope> Sort(IEnumerable<Scope> rows, OrderByClause? order)
    {
        int Difference(ExpressionWithSortOrder key, Scope a, Scope b)
        {
            (object? x, object? y) = (Value(key.Expression, a), Value(key.Expression, b));
            int ascending = Values.Compare(x, y) ?? (x is not null).CompareTo(y is not null);
            return key.SortOrder == SortOrder.Descending ? -ascending : ascending;
        }

        int FirstDifference(Scope a, Scope b) => (order?.OrderByElements ?? [])
            .Select(key => Difference(key, a, b))
            .FirstOrDefault(difference => difference != 0);

        return [.. rows.Order(Comparer<Scope>.Create(FirstDifference))];
    }

    private static Int128 Integer(Literal literal) => Int128.Parse(literal.Value, CultureInfo.InvariantCulture);

    private static bool Like(object? text, object? pattern) =>
        Regex.IsMatch((string)text!, $"^{((string)pattern!).Replace('_', '.')}$");

    private static bool? Compare(object? a, BooleanComparisonType comparison, object? b) =>
        Values.Compare(a, b) is not int order ? null : comparison switch
        {
            BooleanComparisonType.Equals => order == 0,
            BooleanComparisonType.NotEqualToBrackets => order != 0,
            BooleanComparisonType.LessThan => order < 0,
            BooleanComparisonType.LessThanOrEqualTo => order <= 0,
            BooleanComparisonType.GreaterThan => order > 0,
            BooleanComparisonType.GreaterThanOrEqualTo => order >= 0,
            _ => throw new NotSupportedException($"{comparison}"),
        };

    private static long HundredthsOfThirds(string datePart) => datePart switch
    {
        "day" => 100 * Moment.Day,
        "second" => 100 * Moment.Second,
        "nanosecond" => 3,
        _ => throw new NotSupportedException(datePart),
    };

    private static int Whole(object? value) => (int)((Number)value!).Value;

    private static object? Arithmetic(BinaryExpressionType operation, object? a, object? b) => (a, b) switch
    {
        (null, _) or (_, null) => null,
        (string x, string y) when operation == BinaryExpressionType.Add => x + y,
        (Number x, Number y) when (x.Width > y.Width ? x.Width : y.Width) is var width => new Number(
            operation switch
            {
                BinaryExpressionType.Add => x.Value + y.Value,
                BinaryExpressionType.Subtract => x.Value - y.Value,
                _ when width == Width.Numeric =>
                    throw new NotSupportedException($"{operation} on a decimal is not integer arithmetic."),
                BinaryExpressionType.Multiply => x.Value * y.Value,
                BinaryExpressionType.Divide => x.Value / y.Value,
                BinaryExpressionType.Modulo => x.Value % y.Value,
                BinaryExpressionType.BitwiseAnd => x.Value & y.Value,
                BinaryExpressionType.BitwiseOr => x.Value | y.Value,
                BinaryExpressionType.BitwiseXor => x.Value ^ y.Value,
                _ => throw new NotSupportedException($"{operation} needs SQL Server 2022."),
            },
            width),
        _ => throw new NotSupportedException($"{operation} of {a} and {b}"),
    };

    private bool? Between(BooleanTernaryExpression range, Scope scope)
    {
        object? value = Value(range.FirstExpression, scope);
        return Compare(value, BooleanComparisonType.GreaterThanOrEqualTo, Value(range.SecondExpression, scope))
            & Compare(value, BooleanComparisonType.LessThanOrEqualTo, Value(range.ThirdExpression, scope));
    }

    private bool? In(InPredicate list, Scope scope) => (list.Subquery is null
            ? list.Values.Select(item => Value(item, scope))
            : query(list.Subquery.QueryExpression, scope).Rows.Select(row => row.Single()))
        .Select(item => Compare(Value(list.Expression, scope), BooleanComparisonType.Equals, item))
        .Aggregate((bool?)false, (found, equal) => found | equal);

    private object? Searched(SearchedCaseExpression choice, Scope scope)
    {
        IEnumerable<SearchedWhenClause> met =
            choice.WhenClauses.Where(when => Test(when.WhenExpression, scope) == true);
        SearchedWhenClause? first = (Eager ? met.ToArray() : met).FirstOrDefault();
        IEnumerable<ScalarExpression> branches = choice.WhenClauses.Select(when => when.ThenExpression);
        return Pick(first?.ThenExpression ?? choice.ElseExpression, branches.Append(choice.ElseExpression), scope);
    }

    private object? Simple(SimpleCaseExpression choice, Scope scope)
    {
        object? input = Value(choice.InputExpression, scope);
        SimpleWhenClause? first =
            choice.WhenClauses.FirstOrDefault(when => Values.Compare(input, Value(when.WhenExpression, scope)) == 0);
        return Value(first?.ThenExpression ?? choice.ElseExpression, scope);
    }

    private object? Pick(ScalarExpression? chosen, IEnumerable<ScalarExpression?> branches, Scope scope)
    {
        object? value = Value(chosen, scope);
        Number[] all = Eager ? [.. branches.Select(branch => Value(branch, scope)).OfType<Number>()] : [];
        return Eager && value is Number number ? new Number(number.Value, all.Max(other => other.Width)) : value;
    }

    private object? Call(FunctionCall call, Scope scope)
    {
        object? Argument(int i) => Value(call.Parameters[i], scope);
        string Part() => call.Parameters[0] is Literal part
            ? part.Value
            : ((ColumnReferenceExpression)call.Parameters[0]).MultiPartIdentifier[0].Value;
        object[] Aggregated() => [.. Sort(scope.Peers!, call.WithinGroupClause?.OrderByClause)
            .Select(row => Value(call.Parameters[0], row))
            .OfType<object>()];
        Number Counted(int count) => new(count, Width.Bigint);

        return call.FunctionName.Value.ToLowerInvariant() switch
        {
            "isnull" => Argument(0) ?? Argument(1),
            "object_id" => Argument(0),
            "has_perms_by_name" => Values.From(!Denied.Contains(
                call.Parameters.Count > 3 ? $"{Argument(0)}.{Argument(3)}" : (string)Argument(0)!)),
            "len" => new Number(((string)Argument(0)!).TrimEnd(' ').Length, Width.Regular),
            "dateadd" => (Argument(1), Argument(2)) switch
            {
                (Number { Width: Width.Regular } amount, Moment time) =>
                    time with { Thirds = time.Thirds + amount.Value * HundredthsOfThirds(Part()) / 100 },
                (null, _) or (_, null) => null,
                _ => throw new NotSupportedException("DATEADD takes an int."),
            },
            "abs" => Argument(0) is Number n ? new Number(Int128.Abs(n.Value), n.Width) : null,
            "concat" => string.Concat(call.Parameters.Select(part => Value(part, scope))),
            "quotename" => Argument(0) is string name ? $"[{name.Replace("]", "]]", StringComparison.Ordinal)}]" : null,
            "replace" =>
                ((string?)Argument(0))?.Replace((string)Argument(1)!, (string)Argument(2)!, StringComparison.Ordinal),
            "charindex" => Argument(1) is string text
                ? new Number(1 + text.IndexOf((string)Argument(0)!, StringComparison.Ordinal), Width.Regular)
                : null,
            "substring" => Argument(0) is string text && Whole(Argument(1)) - 1 is int start
                ? text.Substring(start, Math.Min(Whole(Argument(2)), text.Length - start))
                : null,
            "switchoffset" => Argument(0) is Moment time ? time with { OffsetMinutes = Whole(Argument(1)) } : null,

            // What the server makes of an offset here is in doubt, so none may get this far.
            "datediff_big" => (Argument(1), Argument(2), HundredthsOfThirds(Part())) switch
            {
                (_, null, _) => null,
                (Moment { OffsetMinutes: 0 } a, Moment { OffsetMinutes: 0 } b, long unit) =>
                    new Number(100 * b.Thirds / unit - 100 * a.Thirds / unit, Width.Bigint),
                _ => throw new NotSupportedException("DATEDIFF_BIG of a value with an offset"),
            },
            "count_big" or "count" => Counted(scope.Peers!.Count),
            "min" => Aggregated().Min(Ascending),
            "max" => Aggregated().Max(Ascending),
            "sum" => Aggregated() is [_, ..] values
                ? values.Aggregate((a, b) => Arithmetic(BinaryExpressionType.Add, a, b)!)
                : null,
            "string_agg" => Aggregated() is [_, ..] values ? string.Join((string)Argument(1)!, values) : null,
            "row_number" =>
                Counted(1 + Sort(scope.Peers!, call.OverClause.OrderByClause).FindIndex(peer => peer.Row == scope.Row)),
            string unknown => throw new NotSupportedException(unknown),
        };
    }
}
