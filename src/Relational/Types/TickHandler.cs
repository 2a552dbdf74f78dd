namespace TemporalSql.Relational.Types;

/// <summary>Dates and timestamps without infinities, stored as <see cref="TickOrdinals"/>.</summary>
internal sealed class TickHandler(ValueKind kind) : OrdinalHandler
{
    public override string AcceptedValues => kind switch
    {
        ValueKind.Day => "a DateOnly, or a DateTime at midnight",
        ValueKind.CoarseTicks => "a DateTime in the years 1753 to 9999, or null for an open bound",
        ValueKind.UtcTicks => "a DateTime of kind Utc or Local, or a DateTimeOffset",
        _ => "a DateTime",
    };

    public override IReadOnlyList<ValueConverter> Converters { get; } = kind switch
    {
        ValueKind.Day => new ConverterList<long>()
            .With(days => DateOnly.FromDayNumber((int)days), ConverterScopes.ReaderAndKey)
            .With(days => TickOrdinals.ToDateTime(days, kind), ConverterScopes.All),

        // The offset is not stored, so a reader could not return what the driver does.
        ValueKind.UtcTicks => new ConverterList<long>()
            .With(ticks => new DateTimeOffset(ticks, TimeSpan.Zero), ConverterScopes.Key)
            .With(ticks => TickOrdinals.ToDateTime(ticks, kind), ConverterScopes.Key),
        _ => new ConverterList<long>().With(ticks => TickOrdinals.ToDateTime(ticks, kind), ConverterScopes.All),
    };

    public override long? TryGetOrdinal<T>(T value) => TickOrdinals.TryEncode(value, kind);

    public override byte[]? EncodeBinary(Column column, int row) => null;
}
