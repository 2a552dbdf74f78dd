namespace TemporalSql.Relational.Types;

/// <summary>A column's type, as far as TemporalSql tells types apart.</summary>
internal enum ValueKind
{
    Int16,
    Int32,
    Int64,
    Boolean,

    /// <summary>Held, like Double, as a long of the same order.</summary>
    Single,
    Double,
    Date,
    Timestamp,
    TimestampTz,

    /// <summary>A time of day as a bound, in microseconds from 00:00 to 24:00.</summary>
    Time,

    /// <summary>SQL Server's date. It and the next three are held as <see cref="TickOrdinals"/>.</summary>
    Day,

    /// <summary>Its datetime2.</summary>
    Ticks,

    /// <summary>Its datetime, in 300ths of a second, held as the millisecond that the driver shows.</summary>
    CoarseTicks,

    /// <summary>Its datetimeoffset, held without the offset.</summary>
    UtcTicks,
    Uuid,
    Text,

    /// <summary>Held as its text, which loses no digit.</summary>
    Decimal,

    /// <summary>An inet or a cidr as a bound, held as its text.</summary>
    Address,

    /// <summary>Any other type, held as its text.</summary>
    Other,
}
