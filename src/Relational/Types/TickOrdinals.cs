using System.Data.SqlTypes;

namespace TemporalSql.Relational.Types;

/// <summary>
/// Ordinals of the kinds that count as .NET does, in days or 100 ns ticks since 0001-01-01. They have no infinities.
/// </summary>
internal static class TickOrdinals
{
    /// <summary>Ten milliseconds, the least step that both a tick and a 300th of a second divide.</summary>
    private const long CommonStep = 10 * TimeSpan.TicksPerMillisecond;

    private static readonly long FirstCoarse = SqlDateTime.MinValue.Value.Ticks;
    private static readonly long LastCoarse = SqlDateTime.MaxValue.Value.Ticks;

    public static bool Supports(ValueKind kind) =>
        kind is ValueKind.Day or ValueKind.Ticks or ValueKind.CoarseTicks or ValueKind.UtcTicks;

    /// <summary>The ticks in one ordinal.</summary>
    public static long GetTicksPerOrdinal(ValueKind kind) => kind == ValueKind.Day ? TimeSpan.TicksPerDay : 1;

    public static (long Min, long Max) GetRange(ValueKind kind) =>
        kind == ValueKind.CoarseTicks
            ? (FirstCoarse, LastCoarse)
            : (0, DateTime.MaxValue.Ticks / GetTicksPerOrdinal(kind));

    /// <summary>
    /// A coarse value is rounded by the driver's own rule, under which 23:59:59.999 is the next midnight.
    /// </summary>
    public static long? TryEncode<T>(T value, ValueKind kind) => (kind, value) switch
    {
        (ValueKind.Ticks, DateTime time) => time.Ticks,
        (ValueKind.CoarseTicks, DateTime time)
            when time.Ticks >= FirstCoarse && (time.Ticks <= LastCoarse || time == DateTime.MaxValue) =>
            new SqlDateTime(time).Value.Ticks,
        (ValueKind.UtcTicks, DateTimeOffset time) => time.UtcTicks,
        (ValueKind.UtcTicks, DateTime time) when time == DateTime.MinValue || time == DateTime.MaxValue => time.Ticks,
        (ValueKind.UtcTicks, DateTime { Kind: not DateTimeKind.Unspecified } time) => time.ToUniversalTime().Ticks,
        (ValueKind.Day, DateOnly day) => day.DayNumber,
        (ValueKind.Day, DateTime time) when time.TimeOfDay == TimeSpan.Zero || time == DateTime.MaxValue =>
            time.Ticks / TimeSpan.TicksPerDay,
        _ => null,
    };

    public static DateTime ToDateTime(long ordinal, ValueKind kind) => new(
        ordinal * GetTicksPerOrdinal(kind), kind == ValueKind.UtcTicks ? DateTimeKind.Utc : DateTimeKind.Unspecified);

    /// <summary>
    /// The ordinal of another kind that compares with that kind's values just as this one does; null if none is sure
    /// to. Between ticks and 300ths of a second, the server's rounding depends on the database's compatibility level.
    /// </summary>
    public static long? Convert(long ordinal, ValueKind from, ValueKind to)
    {
        long ticks = ordinal * GetTicksPerOrdinal(from);
        long step = to == ValueKind.Day ? TimeSpan.TicksPerDay
            : from == ValueKind.CoarseTicks || to == ValueKind.CoarseTicks ? CommonStep
            : 1;
        bool isExact = ticks % step == 0 && from != ValueKind.UtcTicks && to != ValueKind.UtcTicks;
        return isExact && ticks / GetTicksPerOrdinal(to) >= GetRange(to).Min ? ticks / GetTicksPerOrdinal(to) : null;
    }
}
