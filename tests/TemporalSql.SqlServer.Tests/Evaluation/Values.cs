using System.Globalization;

namespace TemporalSql.SqlServer.Tests.Evaluation;

/// <summary>The exact number types, in order of precedence.</summary>
public enum Width
{
    Tinyint,
    Smallint,
    Regular,
    Bigint,
    Numeric,
}

/// <summary>A whole number that, like the server's, cannot be made outside its type's range.</summary>
public sealed record Number
{
    public Number(Int128 value, Width width)
    {
        bool fits = width switch
        {
            Width.Tinyint => value == (byte)value,
            Width.Smallint => value == (short)value,
            Width.Regular => value == (int)value,
            Width.Bigint => value == (long)value,
            _ => true,
        };
        (Value, Width) = fits ? (value, width) : throw new OverflowException($"{value} overflows {width}.");
    }

    public Int128 Value { get; }

    public Width Width { get; }

    public override string ToString() => Value.ToString(null, CultureInfo.InvariantCulture);
}

/// <summary>
/// A date or time in UTC. It counts thirds of a tick, so that a datetime's 300ths of a second are exact.
/// </summary>
public sealed record Moment(Int128 Thirds, int OffsetMinutes = 0)
{
    public const long Second = 3 * TimeSpan.TicksPerSecond, Day = 86_400 * Second;

    public Int128 Clock => Thirds + OffsetMinutes * 60 * Second;

    public static Moment Of(long ticks) => new(3 * (Int128)ticks);

    public Moment Rounded(long unit) => new((Clock + unit / 2) / unit * unit);
}

/// <summary>
/// Conversion and comparison, as Microsoft's reference gives them. A value is null, a string, a Number or a Moment.
/// </summary>
public static class Values
{
    public static object? From(object? value) => value switch
    {
        DBNull => null,
        bool flag => new Number(flag ? 1 : 0, Width.Tinyint),
        int number => new Number(number, Width.Regular),
        long number => new Number(number, Width.Bigint),
        DateTime time => Moment.Of(time.Ticks),
        DateOnly day => Moment.Of(day.DayNumber * TimeSpan.TicksPerDay),
        DateTimeOffset time => Moment.Of(time.UtcTicks) with { OffsetMinutes = (int)time.Offset.TotalMinutes },
        _ => value,
    };

    public static object? Convert(object? value, string type, int scale = 7) => (value, type) switch
    {
        (null, _) => null,
        (_, "varchar" or "nvarchar") => value.ToString(),
        (string text, "date" or "datetime" or "datetime2" or "datetimeoffset") => Convert(From(text.Length == 8
            ? DateTime.ParseExact(text, "yyyyMMdd", CultureInfo.InvariantCulture)
            : DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal)), type, scale),
        (string text, _) => Convert(new Number(Int128.Parse(text, CultureInfo.InvariantCulture), Width.Numeric), type),
        (Number number, "bit") => new Number(number.Value, Width.Tinyint),
        (Number number, "int") => new Number(number.Value, Width.Regular),
        (Number number, "decimal") => new Number(number.Value, Width.Numeric),
        (Number number, _) => new Number(number.Value, Enum.Parse<Width>(type, ignoreCase: true)),
        (Moment time, "date") => new Moment(time.Clock / Moment.Day * Moment.Day),
        (Moment time, "datetime") => time.Rounded(Moment.Second / 300),
        (Moment time, "datetime2") => time.Rounded(3 * (long)Math.Pow(10, 7 - scale)),
        (Moment time, "datetimeoffset") =>
            new Moment(time.Thirds).Rounded(3) with { OffsetMinutes = time.OffsetMinutes },
        _ => throw new NotSupportedException($"{value} as {type}"),
    };

    public static int? Compare(object? a, object? b) => (a, b) switch
    {
        (null, _) or (_, null) => null,
        (Number x, Number y) => x.Value.CompareTo(y.Value),
        (string x, string y) => string.CompareOrdinal(x, y),
        (Moment x, Moment y) => x.Thirds.CompareTo(y.Thirds),
        (Moment, string) => Compare(a, Convert(b, "datetimeoffset")),
        (string, Moment) => -Compare(b, a),
        _ => throw new NotSupportedException($"{a} compared with {b}"),
    };

    /// <summary>Equal just for values that the server groups together.</summary>
    public static string Identity(IEnumerable<object?> values) =>
        string.Join('|', values.Select(value => value is Moment time ? $"{time.Thirds}" : value?.ToString() ?? "null"));
}
