using System.Globalization;

namespace TemporalSql.Relational.Types;

/// <summary>
/// Reads Noda Time's values through their round-trip text, which needs neither its package nor reflection.
/// </summary>
internal static class NodaTimes
{
    public const string Instant = "NodaTime.Instant";

    /// <summary>
    /// The same moment as a DateTime or a DateOnly. Null if it is no such value, is in another calendar, is finer than
    /// a tick, or lies on the first or last day, where the two libraries put infinity in different places.
    /// </summary>
    public static object? Convert(object? value) => value is IFormattable noda ? Convert(noda) : null;

    private static object? Convert(IFormattable noda) => noda.GetType().FullName switch
    {
        Instant => Parse(noda, "uuuu-MM-ddTHH:mm:ss.fffffffff", "yyyy-MM-ddTHH:mm:ss.fffffff00") is DateTime time
            ? DateTime.SpecifyKind(time, DateTimeKind.Utc)
            : null,
        "NodaTime.LocalDateTime" => Parse(noda, "r", "yyyy-MM-ddTHH:mm:ss.fffffff00 '(ISO)'"),
        "NodaTime.LocalDate" =>
            Parse(noda, "r", "yyyy-MM-dd '(ISO)'") is DateTime day ? DateOnly.FromDateTime(day) : null,
        _ => null,
    };

    private static DateTime? Parse(IFormattable value, string written, string read)
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        return DateTime.TryParseExact(value.ToString(written, invariant), read, invariant, default, out DateTime time)
            && time.Date > DateTime.MinValue && time < DateTime.MaxValue.Date
            ? time
            : null;
    }
}
