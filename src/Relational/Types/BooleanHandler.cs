namespace TemporalSql.Relational.Types;

/// <summary>Booleans, stored as 0 or 1.</summary>
internal sealed class BooleanHandler : OrdinalHandler
{
    public override string AcceptedValues => "a bool";

    public override IReadOnlyList<ValueConverter> Converters { get; } =
        new ConverterList<long>().With(value => value != 0, ConverterScopes.All);

    public override long? TryGetOrdinal<T>(T value) => value is bool flag ? flag ? 1 : 0 : null;

    public override byte[] EncodeBinary(Column column, int row) => EncodeInteger(GetOrdinal(column, row), 1);
}
