namespace TemporalSql.Relational.Types;

/// <summary>
/// Dates as days and timestamps as microseconds since 2000-01-01, and times as microseconds since midnight. The
/// infinities lie just inside the extreme longs, which stand for open bounds.
/// </summary>
internal static class Ordinals
{
    public const long NegativeInfinity = long.MinValue + 1;
    public const long Infinity = long.MaxValue - 1;

    /// <summary>The time 24:00.</summary>
    public const long EndOfDay = TimeSpan.TicksPerDay / TimeSpan.TicksPerMicrosecond;

    private const int EpochDay = 730119;
    private const long EpochTicks = EpochDay * TimeSpan.TicksPerDay;

    /// <summary>
    /// Whether the extreme DateTime and DateOnly stand for the infinities. A driver with a process-wide switch for this
    /// replaces the function. It is called only for those values, so the switch is not read before the driver reads it.
    /// </summary>
    public static Func<bool> MapsInfinities { get; set; } = () => true;

    /// <summary>
    /// Drops the ticks below a microsecond toward 2000-01-01, exactly as the driver does with a parameter.
    /// </summary>
    public static long Encode(DateTime value) =>
        value == DateTime.MaxValue && MapsInfinities() ? Infinity
        : value == DateTime.MinValue && MapsInfinities() ? NegativeInfinity
        : (value.Ticks - EpochTicks) / TimeSpan.TicksPerMicrosecond;

    public static long Encode(DateOnly value) =>
        value == DateOnly.MaxValue && MapsInfinities() ? Infinity
        : value == DateOnly.MinValue && MapsInfinities() ? NegativeInfinity
        : value.DayNumber - EpochDay;

    /// <summary>Truncates an instant to a date or timestamp kind, ignoring time zones. Null for other kinds.</summary>
    public static long? TryEncodeTruncated(DateTime instant, ValueKind kind) => kind switch
    {
        ValueKind.Date => Encode(DateOnly.FromDateTime(instant)),
        ValueKind.Timestamp or ValueKind.TimestampTz => Encode(instant),
        _ => TickOrdinals.Supports(kind) ? instant.Ticks / TickOrdinals.GetTicksPerOrdinal(kind) : null,
    };

    public static DateTime ToDateTime(long ordinal, DateTimeKind kind) => ordinal switch
    {
        Infinity when MapsInfinities() => DateTime.MaxValue,
        NegativeInfinity when MapsInfinities() => DateTime.MinValue,
        _ when FitsDateTime(ordinal) => new DateTime(ordinal * TimeSpan.TicksPerMicrosecond + EpochTicks, kind),
        _ => throw CreateRangeError($"{ordinal} microseconds", nameof(DateTime)),
    };

    public static DateOnly ToDateOnly(long ordinal) => ordinal switch
    {
        Infinity when MapsInfinities() => DateOnly.MaxValue,
        NegativeInfinity when MapsInfinities() => DateOnly.MinValue,
        _ when FitsDateOnly(ordinal) => DateOnly.FromDayNumber((int)ordinal + EpochDay),
        _ => throw CreateRangeError($"{ordinal} days", nameof(DateOnly)),
    };

    public static TimeSpan ToTimeSpan(long ordinal) => new(ordinal * TimeSpan.TicksPerMicrosecond);

    public static TimeOnly ToTimeOnly(long ordinal) => ordinal < EndOfDay
        ? TimeOnly.FromTimeSpan(ToTimeSpan(ordinal))
        : throw new InvalidCastException("The time 24:00 is more than a TimeOnly can hold. Read it as a TimeSpan.");

    public static bool IsInteger(ValueKind kind) => kind is ValueKind.Int16 or ValueKind.Int32 or ValueKind.Int64;

    /// <summary>Whether the ordinals are microseconds, and so the database's lengths are intervals.</summary>
    public static bool CountsMicroseconds(ValueKind kind) =>
        kind is ValueKind.Timestamp or ValueKind.TimestampTz or ValueKind.Time;

    public static bool HasInfinities(ValueKind kind) =>
        kind is ValueKind.Date or ValueKind.Timestamp or ValueKind.TimestampTz;

    public static bool IsInfinity(long ordinal) => ordinal is Infinity or NegativeInfinity && MapsInfinities();

    public static bool FitsDateTime(long ordinal) =>
        ordinal >= -EpochTicks / TimeSpan.TicksPerMicrosecond
        && ordinal <= (DateTime.MaxValue.Ticks - EpochTicks) / TimeSpan.TicksPerMicrosecond;

    public static bool FitsDateOnly(long ordinal) =>
        ordinal >= -EpochDay && ordinal <= DateOnly.MaxValue.DayNumber - EpochDay;

    private static InvalidCastException CreateRangeError(string distance, string type) => new(
        $"A value {distance} from 2000-01-01 is outside the years 1 to 9999 that a {type} can hold. "
        + "Read it as a long.");
}
