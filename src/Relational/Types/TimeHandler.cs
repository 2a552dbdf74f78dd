namespace TemporalSql.Relational.Types;

/// <summary>Times of day from 00:00 to 24:00, stored as microseconds.</summary>
internal sealed class TimeHandler : OrdinalHandler
{
    public override string AcceptedValues => "a TimeOnly, or a TimeSpan from zero to 24 hours";

    // For 24:00, a reader throws the driver's ArgumentOutOfRangeException, and a key an error that names the remedy.
    public override IReadOnlyList<ValueConverter> Converters { get; } = new ConverterList<long>()
        .With(
            ordinal => TimeOnly.FromTimeSpan(Ordinals.ToTimeSpan(ordinal)),
            ConverterScopes.Reader | ConverterScopes.FieldType)
        .With(Ordinals.ToTimeOnly, ConverterScopes.Key)
        .With(Ordinals.ToTimeSpan, ConverterScopes.All)
        .With(ordinal => ordinal);

    public override long? TryGetOrdinal<T>(T value) => value switch
    {
        TimeOnly time => time.Ticks / TimeSpan.TicksPerMicrosecond,
        TimeSpan { Ticks: >= 0 and <= TimeSpan.TicksPerDay } time => time.Ticks / TimeSpan.TicksPerMicrosecond,
        _ => null,
    };

    public override byte[] EncodeBinary(Column column, int row) => EncodeInteger(GetOrdinal(column, row), sizeof(long));
}
