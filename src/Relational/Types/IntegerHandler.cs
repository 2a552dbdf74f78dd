namespace TemporalSql.Relational.Types;

/// <summary>Integers of two, four or eight bytes. A narrowing conversion is checked, as in the driver.</summary>
internal sealed class IntegerHandler(int byteCount) : OrdinalHandler
{
    public override string AcceptedValues => "an int or a long";

    public override IReadOnlyList<ValueConverter> Converters { get; } = new ConverterList<long>()
        .With(value => checked((short)value), byteCount == sizeof(short) ? ConverterScopes.All : ConverterScopes.Reader)
        .With(value => checked((int)value), GetScopes(byteCount == sizeof(int)))
        .With(value => value, GetScopes(byteCount == sizeof(long)))
        .With(value => checked((byte)value))
        .With(value => checked((sbyte)value))
        .With(value => (float)value)
        .With(value => (double)value)
        .With(value => (decimal)value);

    public override long? TryGetOrdinal<T>(T value) => value switch
    {
        long number => number,
        int number => number,
        short number => number,
        _ => null,
    };

    public override byte[] EncodeBinary(Column column, int row) => EncodeInteger(GetOrdinal(column, row), byteCount);

    private static ConverterScopes GetScopes(bool isFieldType) =>
        isFieldType ? ConverterScopes.All : ConverterScopes.ReaderAndKey;
}
