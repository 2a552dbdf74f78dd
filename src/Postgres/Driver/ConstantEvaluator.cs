using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;
using TemporalSql.Core;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Driver;

/// <summary>Evaluates a parameter or a literal as the server would. The result is null if that is uncertain.</summary>
internal static partial class ConstantEvaluator
{
    private static readonly string[] TimeFormats = ["H:mm", "H:mm:ss", "H:mm:ss.FFFFFF"];

    /// <summary>Under this switch the driver shifts times by the local zone, both ways.</summary>
    public static bool LegacyTimestamps { get; } =
        AppContext.TryGetSwitch("Npgsql.EnableLegacyTimestampBehavior", out bool on) && on;

    /// <summary>Whether the driver sends the extreme DateTime and DateOnly as infinities.</summary>
    public static bool MapsInfinities { get; } =
        !(AppContext.TryGetSwitch("Npgsql.DisableDateTimeInfinityConversions", out bool isDisabled) && isDisabled);

    public static ValueKind GetValueKind(string type) => type switch
    {
        "smallint" or "int2" => ValueKind.Int16,
        "integer" or "int" or "int4" => ValueKind.Int32,
        "bigint" or "int8" => ValueKind.Int64,
        "boolean" or "bool" => ValueKind.Boolean,
        "real" => ValueKind.Single,
        "double precision" => ValueKind.Double,
        "date" => ValueKind.Date,
        "timestamp without time zone" or "timestamp" => ValueKind.Timestamp,
        "timestamp with time zone" or "timestamptz" => ValueKind.TimestampTz,
        "time without time zone" or "time" => ValueKind.Time,
        "inet" or "cidr" => ValueKind.Address,
        "uuid" => ValueKind.Uuid,
        "text" or "character varying" or "varchar" => ValueKind.Text,
        "numeric" or "decimal" => ValueKind.Decimal,
        _ => ValueKind.Other,
    };

    public static Constant? EvaluateParameter(NpgsqlParameter parameter, bool hasNodaTime)
    {
        // A size would truncate the string.
        if (parameter.Value is not { } value || (parameter.Size > 0 && (value as string)?.Length > parameter.Size))
        {
            return null;
        }

        // The server compares a time with an interval, which is what a TimeSpan is sent as, by their lengths.
        // Cast to a time, one of 24 hours would overflow.
        if (value is TimeSpan { Days: 0 } && RemoveSchema(parameter.DataTypeName ?? "") == "interval")
        {
            return CreateConstant(value, ValueKind.Time);
        }

        if (!hasNodaTime || NodaTimes.Convert(value) is not { } moment)
        {
            return CreateConstant(value, GetValueKind(parameter));
        }

        // A parameter does not know the type that a data source's plug-in will give it.
        NpgsqlParameter typed = parameter.DataTypeName is null ? new NpgsqlParameter { Value = moment } : parameter;
        return CreateConstant(moment, GetValueKind(typed));
    }

    public static Constant[]? EvaluateElements(NpgsqlParameter parameter)
    {
        if (parameter is not { Size: <= 0, Value: IList list and not Array { Rank: > 1 } }
            || parameter.DataTypeName is not [.. string type, '[', ']'])
        {
            return null;
        }

        ValueKind kind = GetValueKind(RemoveSchema(type));
        Constant?[] elements =
            [.. list.Cast<object?>().Select(element => CreateConstant(element ?? DBNull.Value, kind))];
        return elements.Contains(null) ? null : Array.ConvertAll(elements, element => element!.Value);
    }

    public static Constant? EvaluateLiteral(string literal, ValueKind kind)
    {
        object? value = kind switch
        {
            ValueKind.Text when IsPlainText(literal) && !literal.Contains('\\', StringComparison.Ordinal) => literal,
            ValueKind.Uuid when Guid.TryParseExact(literal, "D", out Guid id)
                && id.ToString().Equals(literal, StringComparison.OrdinalIgnoreCase) => id,
            ValueKind.Date or ValueKind.Timestamp or ValueKind.TimestampTz => ParseTimestamp(literal, kind),
            ValueKind.Time => ParseTimeOfDay(literal),
            _ => null,
        };
        return value is null ? null : new Constant(kind, value);
    }

    private static ValueKind GetValueKind(NpgsqlParameter parameter) =>
        GetValueKind(RemoveSchema(parameter.DataTypeName ?? ""));

    private static string RemoveSchema(string type) => type.Replace("pg_catalog.", "", StringComparison.Ordinal);

    private static Constant? CreateConstant(object value, ValueKind kind)
    {
        object? storedValue = (kind, value) switch
        {
            (ValueKind.Int16, short)
                or (ValueKind.Int32, short or int)
                or (ValueKind.Int64, short or int or long)
                or (ValueKind.Time, TimeOnly or TimeSpan)
                or (ValueKind.Boolean, bool) => TypeHandler.Get(kind).TryGetOrdinal(value),
            (ValueKind.TimestampTz, DateTime { Kind: DateTimeKind.Utc } or DateTimeOffset { Offset.Ticks: 0 })
                or (ValueKind.Timestamp, DateTime { Kind: not DateTimeKind.Utc })
                or (ValueKind.Date, DateOnly) when !LegacyTimestamps => TypeHandler.Get(kind).TryGetOrdinal(value),
            (ValueKind.Double, double number) => FloatOrder.Rank(number),
            (ValueKind.Uuid, Guid) or (ValueKind.Decimal, decimal) => value,
            (ValueKind.Text, string text) when IsPlainText(text) => text,
            _ => null,
        };
        return storedValue is not null || (value is DBNull && kind != ValueKind.Other)
            ? new Constant(kind, storedValue)
            : null;
    }

    /// <summary>The driver or the server refuses a NUL and half a surrogate pair.</summary>
    private static bool IsPlainText(string text) =>
        !text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF') && !text.Contains('\0', StringComparison.Ordinal);

    /// <summary>
    /// ISO forms only, and an instant only with its offset, so that no setting of the session matters.
    /// </summary>
    private static long? ParseTimestamp(string literal, ValueKind kind)
    {
        if (literal is "infinity" or "-infinity")
        {
            return literal[0] == '-' ? Ordinals.NegativeInfinity : Ordinals.Infinity;
        }

        Match iso = GetIsoPattern().Match(literal);
        bool fitsKind = iso.Success
            && iso.Groups["zone"].Success == (kind == ValueKind.TimestampTz)
            && !(kind == ValueKind.Date && iso.Groups["time"].Success);
        if (!fitsKind
            || !DateTimeOffset.TryParse(
                literal, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time)
            || time.UtcDateTime == DateTime.MinValue)
        {
            return null;
        }

        // Counted from the ticks, since the last date is a value here and not an infinity.
        long microseconds = Ordinals.Encode(time.UtcDateTime);
        const long MicrosecondsPerDay = TimeSpan.TicksPerDay / TimeSpan.TicksPerMicrosecond;
        return kind == ValueKind.Date ? microseconds / MicrosecondsPerDay : microseconds;
    }

    private static long? ParseTimeOfDay(string literal) =>
        literal is "24:00" or "24:00:00" ? Ordinals.EndOfDay
        : TimeOnly.TryParseExact(
            literal, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly time)
            ? TypeHandler.Get(ValueKind.Time).TryGetOrdinal(time)
        : null;

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}-[0-9]{2}"
        + @"(?<time>[ T][0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]{1,6})?)?"
        + @"(?<zone>Z|[+-][0-9]{2}(:[0-9]{2})?)?)?\z")]
    private static partial Regex GetIsoPattern();
}
