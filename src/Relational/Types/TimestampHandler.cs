namespace TemporalSql.Relational.Types;

/// <summary>Timestamps with infinities, stored as <see cref="Ordinals"/>.</summary>
/// <param name="kind">Utc for a timestamp with time zone, otherwise Unspecified.</param>
internal sealed class TimestampHandler(DateTimeKind kind) : OrdinalHandler
{
    public override string AcceptedValues => kind == DateTimeKind.Utc
        ? "a DateTime of kind Utc or Local, or a DateTimeOffset"
        : "a DateTime of kind Unspecified or Local";

    public override IReadOnlyList<ValueConverter> Converters { get; } = CreateConverters(kind);

    /// <summary>Converts an ordinal to the server's microseconds, whose extremes are the infinities.</summary>
    public static long ToWireValue(long ordinal) => ordinal switch
    {
        Ordinals.Infinity => long.MaxValue,
        Ordinals.NegativeInfinity => long.MinValue,
        _ => ordinal,
    };

    /// <summary>The inverse of <see cref="ToWireValue"/>.</summary>
    public static long FromWireValue(long microseconds) =>
        Math.Clamp(microseconds, Ordinals.NegativeInfinity, Ordinals.Infinity);

    public override long? TryGetOrdinal<T>(T value) => value switch
    {
        DateTime time when time.Kind == kind || time == DateTime.MinValue || time == DateTime.MaxValue =>
            Ordinals.Encode(time),
        DateTime { Kind: DateTimeKind.Local } time =>
            Ordinals.Encode(kind == DateTimeKind.Utc ? time.ToUniversalTime() : time),
        DateTimeOffset time when kind == DateTimeKind.Utc => Ordinals.Encode(time.UtcDateTime),
        _ => null,
    };

    public override bool CanRepresent(Column column, int[] rows)
    {
        long[] values = ((Column<long>)column).Values;
        foreach (int row in rows)
        {
            if (!Ordinals.FitsDateTime(values[row]) && !Ordinals.IsInfinity(values[row]) && !column.IsNull(row))
            {
                return false;
            }
        }

        return true;
    }

    public override byte[] EncodeBinary(Column column, int row) =>
        EncodeInteger(ToWireValue(GetOrdinal(column, row)), sizeof(long));

    private static ConverterList<long> CreateConverters(DateTimeKind kind) => new ConverterList<long>()
        .With(ordinal => Ordinals.ToDateTime(ordinal, kind), ConverterScopes.All)
        .With(
            ordinal => new DateTimeOffset(Ordinals.ToDateTime(ordinal, kind).Ticks, TimeSpan.Zero),
            kind == DateTimeKind.Utc ? ConverterScopes.ReaderAndKey : ConverterScopes.Period)
        .With(ordinal => ordinal, ConverterScopes.Key)
        .With(ToWireValue);
}
