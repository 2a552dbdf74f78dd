using System.Data;
using System.Data.Common;
using System.Data.SqlTypes;
using System.Globalization;
using System.Text;
using Microsoft.Data.SqlClient;
using TemporalSql.Core;
using TemporalSql.Relational.Types;

namespace TemporalSql.SqlServer.Driver;

/// <summary>Moves values between SQL Server and columns.</summary>
internal static class WireFormat
{
    // The longest nvarchar that is not nvarchar(max), and the size that stands for max.
    private const int MaxInlineTextLength = 4000, MaxTypeSize = -1;

    /// <summary>Columns of an alias, in the form that <see cref="ReadRow"/> reads.</summary>
    public static string GetSelectList(IEnumerable<ColumnDefinition> columns, string alias = "t") =>
        string.Join(", ", columns.Select(column => GetReadableSql($"{alias}.{Sql.Quote(column.Name)}", column)));

    /// <summary>The size to declare for a text. All short ones get the same, so that they share a plan.</summary>
    public static int GetParameterSize(string? text) =>
        text is { Length: > MaxInlineTextLength } ? MaxTypeSize : MaxInlineTextLength;

    /// <summary>SQL for a bound's ordinal, as temporalsql._ordinal_sql writes it.</summary>
    public static string GetOrdinalSql(string value, ValueKind kind) => kind switch
    {
        ValueKind.Day => $"datediff_big(day, convert(date, '00010101', 112), {value})",
        ValueKind.Ticks => $"({GetOrdinalSql(value, ValueKind.Day)} * 86400 * 10000000 "
            + $"+ datediff_big(nanosecond, convert(date, {value}), {value}) / 100)",
        ValueKind.CoarseTicks => GetOrdinalSql($"convert(datetime2(3), {value})", ValueKind.Ticks),
        ValueKind.UtcTicks => GetOrdinalSql($"convert(datetime2(7), switchoffset({value}, 0))", ValueKind.Ticks),
        _ => $"convert(bigint, {value})",
    };

    public static void ReadRow(DbDataReader reader, int ordinal, Column[] columns)
    {
        foreach (Column column in columns)
        {
            if (reader.IsDBNull(ordinal))
            {
                column.AppendNull();
            }
            else if (column is Column<long> numbers)
            {
                numbers.Append(column.Definition.Kind switch
                {
                    ValueKind.Day => reader.GetDateTime(ordinal).Ticks / TimeSpan.TicksPerDay,
                    ValueKind.Ticks or ValueKind.CoarseTicks => reader.GetDateTime(ordinal).Ticks,
                    ValueKind.UtcTicks => reader.GetFieldValue<DateTimeOffset>(ordinal).UtcTicks,
                    ValueKind.Single or ValueKind.Double => FloatOrder.Encode(reader.GetDouble(ordinal)),
                    _ => reader.GetInt64(ordinal),
                });
            }
            else if (column is Column<Guid> ids)
            {
                ids.Append(reader.GetGuid(ordinal));
            }
            else
            {
                ((Column<string>)column).Append(reader.GetString(ordinal));
            }

            ordinal++;
        }
    }

    /// <summary>
    /// Types an internal value so that comparing it with the column converts neither. Integers go as bigint.
    /// </summary>
    public static SqlParameter CreateParameter(object? value, ColumnDefinition column)
    {
        bool isAscii = value is not string text || Ascii.IsValid(text);
        SqlDbType type = column.Kind switch
        {
            ValueKind.Day => SqlDbType.Date,
            ValueKind.Ticks => SqlDbType.DateTime2,
            ValueKind.CoarseTicks => SqlDbType.DateTime,
            ValueKind.UtcTicks => SqlDbType.DateTimeOffset,
            ValueKind.Single or ValueKind.Double => SqlDbType.Float,
            ValueKind.Decimal => SqlDbType.Decimal,
            ValueKind.Uuid => SqlDbType.UniqueIdentifier,
            ValueKind.Text when column.TypeName is "char" or "varchar" && isAscii => SqlDbType.VarChar,
            ValueKind.Text or ValueKind.Other => SqlDbType.NVarChar,
            _ => SqlDbType.BigInt,
        };
        return new SqlParameter
        {
            SqlDbType = type,
            Size = type is SqlDbType.VarChar or SqlDbType.NVarChar ? GetParameterSize(value as string) : 0,
            Value = (type, value) switch
            {
                (_, null) => DBNull.Value,
                (SqlDbType.Date or SqlDbType.DateTime2 or SqlDbType.DateTime, long ordinal) =>
                    TickOrdinals.ToDateTime(ordinal, column.Kind),
                (SqlDbType.DateTimeOffset, long ticks) => new DateTimeOffset(ticks, TimeSpan.Zero),
                (SqlDbType.Float, long rank) => ClampToFinite(FloatOrder.Decode(rank)),
                (SqlDbType.Decimal, _) => SqlDecimal.Parse(Convert.ToString(value, CultureInfo.InvariantCulture)!),
                _ => value,
            },
        };
    }

    /// <summary>The server has no infinities, and NaN ranks above everything.</summary>
    private static double ClampToFinite(double number) =>
        double.IsNaN(number) ? double.MaxValue : Math.Clamp(number, double.MinValue, double.MaxValue);

    private static string GetReadableSql(string value, ColumnDefinition column) => column.Kind switch
    {
        ValueKind.Int16 or ValueKind.Int32 or ValueKind.Boolean => $"convert(bigint, {value})",
        ValueKind.Single => $"convert(float, {value})",

        // Text keeps all 38 digits. Money would lose two of its four places on the way.
        ValueKind.Decimal when column.TypeName.EndsWith("money", StringComparison.Ordinal) =>
            $"convert(varchar(50), convert(decimal(19, 4), {value}))",
        ValueKind.Decimal => $"convert(varchar(50), {value})",

        // Style 1 is hexadecimal, and style 126 ISO 8601.
        ValueKind.Other when column.TypeName is "binary" or "varbinary" => $"convert(nvarchar(max), {value}, 1)",
        ValueKind.Other => $"convert(nvarchar(max), {value}, 126)",
        _ => value,
    };
}
