namespace TemporalSql.Relational.Types;

/// <summary>Dates with infinities, stored as <see cref="Ordinals"/>.</summary>
internal sealed class DateHandler : OrdinalHandler
{
    public override string AcceptedValues => "a DateOnly, or a DateTime at midnight";

    // The driver reads infinity as DateTime.MaxValue, while a key is always at midnight.
    public override IReadOnlyList<ValueConverter> Converters { get; } = new ConverterList<long>()
        .With(Ordinals.ToDateOnly, ConverterScopes.All)
        .With(
            days => days == Ordinals.Infinity ? DateTime.MaxValue : Ordinals.ToDateOnly(days).ToDateTime(default),
            ConverterScopes.Reader | ConverterScopes.FieldType)
        .With(days => Ordinals.ToDateOnly(days).ToDateTime(default), ConverterScopes.Key)
        .With(days => days, ConverterScopes.Key)
        .With(ToWireValue);

    /// <summary>Converts an ordinal to the server's day number, whose extremes are the infinities.</summary>
    public static int ToWireValue(long ordinal) => (int)Math.Clamp(ordinal, int.MinValue, int.MaxValue);

    /// <summary>The inverse of <see cref="ToWireValue"/>.</summary>
    public static long FromWireValue(int days) =>
        days switch { int.MaxValue => Ordinals.Infinity, int.MinValue => Ordinals.NegativeInfinity, _ => days };

    public override long? TryGetOrdinal<T>(T value) => value switch
    {
        DateOnly day => Ordinals.Encode(day),
        DateTime time when time.TimeOfDay == TimeSpan.Zero || time == DateTime.MaxValue =>
            Ordinals.Encode(DateOnly.FromDateTime(time)),
        _ => null,
    };

    public override bool CanRepresent(Column column, int[] rows)
    {
        long[] values = ((Column<long>)column).Values;
        foreach (int row in rows)
        {
            if (!Ordinals.FitsDateOnly(values[row]) && !Ordinals.IsInfinity(values[row]) && !column.IsNull(row))
            {
                return false;
            }
        }

        return true;
    }

    public override byte[] EncodeBinary(Column column, int row) =>
        EncodeInteger(ToWireValue(GetOrdinal(column, row)), sizeof(int));
}
