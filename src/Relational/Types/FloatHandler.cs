using TemporalSql.Core;

namespace TemporalSql.Relational.Types;

/// <summary>Floating-point numbers, stored by <see cref="FloatOrder"/>. The two zeros compare equal.</summary>
internal sealed class FloatHandler(bool isSingle) : OrdinalHandler
{
    private const long MaxExactInteger = 1L << 53;

    public override string AcceptedValues => "a double";

    public override IReadOnlyList<ValueConverter> Converters { get; } = new ConverterList<long>()
        .With(value => (float)FloatOrder.Decode(value), isSingle ? ConverterScopes.All : ConverterScopes.Reader)
        .With(value => FloatOrder.Decode(value), isSingle ? ConverterScopes.ReaderAndKey : ConverterScopes.All);

    public override long? TryGetOrdinal<T>(T value) => value switch
    {
        double number => FloatOrder.Encode(number),
        float number => FloatOrder.Encode(number),
        int number => FloatOrder.Encode(number),
        long number when Math.Abs((double)number) < MaxExactInteger => FloatOrder.Encode(number),
        _ => null,
    };

    public override long GetRank(Column column, int row) => FloatOrder.Rank(GetOrdinal(column, row));

    public override long GetRank(object storedValue) => FloatOrder.Rank((long)storedValue);

    public override int Compare(Column column, int leftRow, int rightRow) =>
        GetRank(column, leftRow).CompareTo(GetRank(column, rightRow));

    /// <summary>Negative zero is stored just below zero, so a limit at either zero is widened to cover both.</summary>
    public override Func<int, bool> CreateRangeTest(Column column, object? min, object? max, bool negate) =>
        base.CreateRangeTest(
            column,
            min is not null && GetRank(min) == 0 ? FloatOrder.Encode(double.NegativeZero) : min,
            max is null ? null : GetRank(max),
            negate);

    public override byte[] EncodeBinary(Column column, int row)
    {
        double value = FloatOrder.Decode(GetOrdinal(column, row));
        return isSingle
            ? EncodeInteger(BitConverter.SingleToInt32Bits((float)value), sizeof(float))
            : EncodeInteger(BitConverter.DoubleToInt64Bits(value), sizeof(double));
    }
}
