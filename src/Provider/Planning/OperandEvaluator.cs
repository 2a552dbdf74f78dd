using System.Data.Common;
using System.Globalization;
using TemporalSql.Core;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Planning;

/// <summary>The values of a statement's constants in one execution, where the server is sure to agree.</summary>
internal sealed class OperandEvaluator(IStatementDialect dialect, DbParameterCollection parameters)
{
    // The digits that a decimal always holds, and the whole numbers that a double does.
    public const int DecimalDigits = 28;
    private const long ExactInADouble = 1L << 53;

    /// <summary>A constant's exact value for comparing with a column of this kind; null if it is not certain.</summary>
    public Constant? Exact(Node node, ValueKind kind) => Fit(node switch
    {
        { Kind: NodeKind.Parameter } => Find(node) is { } parameter ? dialect.EvaluateParameter(parameter) : null,
        { Kind: NodeKind.Null } => new Constant(kind, null),
        { Kind: NodeKind.Boolean } => new Constant(ValueKind.Boolean, node.Text == "true" ? 1L : 0L),
        { Kind: NodeKind.Number } => Number(node.Text),
        { Kind: NodeKind.Operator, Text: "-", Children: [{ Kind: NodeKind.Number } number] } =>
            Number("-" + number.Text),
        { Kind: NodeKind.String } => dialect.EvaluateLiteral(node.Text, kind),
        { Kind: NodeKind.Cast } => Cast(node[0], dialect.Rewriting.GetKind(node.Text)),
        _ => null,
    }, kind);

    public Constant[]? ExactList(Node array, ValueKind kind)
    {
        if (Find(array) is not { } parameter || dialect.EvaluateElements(parameter) is not { Length: > 0 } values)
        {
            return null;
        }

        Constant?[] fitted = Array.ConvertAll(values, value => Fit(value, kind));
        return fitted.Contains(null) ? null : Array.ConvertAll(fitted, value => value!.Value);
    }

    public DbParameter? Find(Node node) =>
        node.Kind == NodeKind.Parameter ? dialect.FindParameter(parameters, node.Text) : null;

    private static Constant? Number(string digits)
    {
        const NumberStyles Whole = NumberStyles.AllowLeadingSign, Fraction = Whole | NumberStyles.AllowDecimalPoint;
        if (long.TryParse(digits, Whole, CultureInfo.InvariantCulture, out long whole))
        {
            return new(ValueKind.Int64, whole);
        }

        return digits.Length <= DecimalDigits
            && decimal.TryParse(digits, Fraction, CultureInfo.InvariantCulture, out decimal exact)
            ? new(ValueKind.Decimal, exact)
            : null;
    }

    /// <summary>
    /// The same value in the form that a column of another kind holds, if no rounding enters the comparison.
    /// </summary>
    private static Constant? Fit(Constant? constant, ValueKind kind) => (constant, kind) switch
    {
        (null or { Kind: ValueKind.Other or ValueKind.Single }, _) => null,
        ({ } same, _) when same.Kind == kind => same,
        ({ Kind: ValueKind.Double }, ValueKind.Single) => constant,
        ({ Value: long time } other, _) when TickOrdinals.Supports(other.Kind) && TickOrdinals.Supports(kind) =>
            TickOrdinals.Convert(time, other.Kind, kind) is long fitted ? new(kind, fitted) : null,
        ({ Kind: ValueKind.Int16 or ValueKind.Int32 or ValueKind.Int64 } whole, _) => (kind, whole.Value) switch
        {
            (ValueKind.Int16 or ValueKind.Int32 or ValueKind.Int64, _) => whole,
            (ValueKind.Decimal, _) => new(kind, whole.Value is long number ? (decimal)number : null),
            (ValueKind.Double, long number and > -ExactInADouble and < ExactInADouble) =>
                new(kind, FloatOrder.Rank((double)number)),
            _ => null,
        },
        _ => null,
    };

    private Constant? Cast(Node value, ValueKind type) => (Exact(value, type), type) switch
    {
        (_, ValueKind.Single) => null,
        ({ Value: long number }, ValueKind.Int16) when number != (short)number => null,
        ({ Value: long number }, ValueKind.Int32) when number != (int)number => null,
        (var constant, _) => constant,
    };
}
