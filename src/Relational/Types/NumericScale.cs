using System.Globalization;
using TemporalSql.Core;

namespace TemporalSql.Relational.Types;

/// <summary>
/// Numbers some numerics in their order, so that work on ordinals is exact for them. The infinities and NaN get a
/// double's ordinals.
/// </summary>
internal sealed class NumericScale : Scale
{
    private static readonly Comparer<string> Order = Comparer<string>.Create(NumericHandler.CompareText);

    private readonly string[] _values;

    public NumericScale(IEnumerable<string?> values) =>
        _values = [.. new SortedSet<string>(values.OfType<string>().Where(value => value.Length > 0), Order)];

    public override long GetOrdinal(string value, bool isEnd) => char.IsAsciiDigit(value[^1])
        ? Array.BinarySearch(_values, value, Order)
        : FloatOrder.Encode(double.Parse(value, CultureInfo.InvariantCulture));

    public override object GetValue(long ordinal, bool isEnd) =>
        decimal.TryParse(_values[ordinal], NumberStyles.Number, CultureInfo.InvariantCulture, out decimal value)
            ? value
            : throw new InvalidCastException(
                $"The bound {_values[ordinal]} is more than a decimal can hold. Give the window both its bounds.");
}
