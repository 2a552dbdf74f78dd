using System.Data;
using System.Globalization;
using Microsoft.Data.SqlClient;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;

namespace TemporalSql.SqlServer.Driver;

/// <summary>Computes the server's value of a parameter or a literal, if no setting can change it.</summary>
internal static class ConstantEvaluator
{
    // Under this switch a scale of zero may mean whole seconds, and not "unset".
    private static readonly bool ZeroScaleIsUnset =
        !AppContext.TryGetSwitch("Switch.Microsoft.Data.SqlClient.LegacyVarTimeZeroScaleBehaviour", out bool on)
        || on;

    public static ValueKind GetValueKind(string type) => type switch
    {
        "tinyint" or "smallint" => ValueKind.Int16,
        "int" => ValueKind.Int32,
        "bigint" => ValueKind.Int64,
        "bit" => ValueKind.Boolean,
        "real" => ValueKind.Single,
        "float" => ValueKind.Double,
        "date" => ValueKind.Day,
        "datetime" => ValueKind.CoarseTicks,
        "datetime2" => ValueKind.Ticks,
        "datetimeoffset" => ValueKind.UtcTicks,
        "uniqueidentifier" => ValueKind.Uuid,
        "char" or "varchar" or "nchar" or "nvarchar" => ValueKind.Text,
        "decimal" or "numeric" or "money" or "smallmoney" => ValueKind.Decimal,
        _ => ValueKind.Other,
    };

    /// <summary>
    /// The type is the one SqlClient will send, so a DateTime with none set is rounded to a datetime.
    /// </summary>
    public static Constant? Evaluate(SqlParameter parameter)
    {
        ValueKind kind = GetValueKind(parameter.SqlDbType.ToString().ToLowerInvariant());
        long unit = parameter.Scale == 0 && ZeroScaleIsUnset
            ? 1
            : (long)Math.Pow(10, 7 - Math.Min(7, (int)parameter.Scale));
        object? value = (parameter.SqlDbType, parameter.Value) switch
        {
            (SqlDbType.TinyInt, byte number) => (long)number,
            (SqlDbType.SmallInt, short)
                or (SqlDbType.Int, short or int)
                or (SqlDbType.BigInt, short or int or long)
                or (SqlDbType.Bit, bool)
                or (SqlDbType.DateTime, DateTime)
                or (SqlDbType.Date, DateOnly) => TypeHandler.Get(kind).TryGetOrdinal(parameter.Value),
            (SqlDbType.Date, DateTime time) => (long)DateOnly.FromDateTime(time).DayNumber,
            (SqlDbType.DateTime2, DateTime time) when time.Ticks % unit == 0 => time.Ticks,
            (SqlDbType.DateTimeOffset, DateTimeOffset time) when time.Ticks % unit == 0 => time.UtcTicks,
            (SqlDbType.UniqueIdentifier, Guid id) => id,
            (SqlDbType.Decimal, decimal number) when parameter is { Precision: 0, Scale: 0 }
                || decimal.Round(number, Math.Min(28, (int)parameter.Scale)) == number => number,
            _ => null,
        };
        return value is not null || (parameter.Value is DBNull && kind != ValueKind.Other)
            ? new Constant(kind, value)
            : null;
    }

    /// <summary>
    /// Only formats that no language or DATEFORMAT changes, and whole seconds, which no column's scale rounds.
    /// </summary>
    public static Constant? Evaluate(string literal, ValueKind kind)
    {
        if (kind == ValueKind.Uuid)
        {
            bool isCanonical = Guid.TryParseExact(literal, "D", out Guid id)
                && id.ToString().Equals(literal, StringComparison.OrdinalIgnoreCase);
            return isCanonical ? new Constant(kind, id) : null;
        }

        string[] formats = kind switch
        {
            ValueKind.Day => ["yyyyMMdd", "yyyy-MM-dd"],
            ValueKind.CoarseTicks => ["yyyyMMdd", "yyyy-MM-ddTHH:mm:ss", "yyyy-MM-ddTHH:mm:ss.'000'"],
            ValueKind.Ticks =>
            [
                "yyyyMMdd", "yyyy-MM-dd", "yyyy-MM-ddTHH:mm:ss", "yyyy-MM-dd HH:mm:ss", "yyyy-MM-ddTHH:mm:ss.'0000000'",
            ],
            _ => [],
        };
        return formats.Length > 0
            && DateTime.TryParseExact(
                literal, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime time)
            && TypeHandler.Get(kind).TryGetOrdinal(time) is long value
                ? new Constant(kind, value)
                : null;
    }
}
