using System.Data.Common;
using System.Globalization;
using Npgsql;
using NpgsqlTypes;
using TemporalSql.Core;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Driver;

/// <summary>
/// Moves values between PostgreSQL and columns. Dates and timestamps travel as the server's own integers,
/// so years that .NET cannot hold and the infinities arrive whole.
/// </summary>
internal static class WireFormat
{
    private interface IFields
    {
        bool SkipNull();

        T Read<T>(NpgsqlDbType type);
    }

    public static void ReadRow(DbDataReader reader, int ordinal, Column[] columns) =>
        ReadRow(new ReaderFields(reader, ordinal), columns);

    public static void ReadRow(NpgsqlBinaryExporter copy, Column[] columns) => ReadRow(new CopyFields(copy), columns);

    /// <summary>A window bound. Integer bounds are passed as bigint.</summary>
    public static NpgsqlParameter CreateParameter(long? ordinal, ValueKind kind)
    {
        NpgsqlDbType type = GetDbType(kind);
        NpgsqlParameter<T> CreateTyped<T>(T value) => new() { NpgsqlDbType = type, TypedValue = value };

        return (ordinal, kind) switch
        {
            (null, _) => new NpgsqlParameter { NpgsqlDbType = type, Value = DBNull.Value },
            (long encoded, ValueKind.Double) => new NpgsqlParameter<double> { TypedValue = FloatOrder.Decode(encoded) },
            (long time, ValueKind.Time) => CreateTyped(Ordinals.ToTimeSpan(time)),
            (long days, ValueKind.Date) => CreateTyped(DateHandler.ToWireValue(days)),
            (long time, ValueKind.Timestamp or ValueKind.TimestampTz) =>
                CreateTyped(TimestampHandler.ToWireValue(time)),
            (long value, _) => CreateTyped(value),
        };
    }

    /// <summary>
    /// A value to compare with a column. Text goes untyped, so that the server reads it as the column's type.
    /// </summary>
    public static NpgsqlParameter CreateParameter(object value, ColumnDefinition column) => column.Kind switch
    {
        ValueKind.Text or ValueKind.Decimal or ValueKind.Other when value is string or IConvertible => new()
        {
            NpgsqlDbType = NpgsqlDbType.Unknown,
            Value = Convert.ToString(value, CultureInfo.InvariantCulture),
        },
        ValueKind.Uuid or ValueKind.Boolean or ValueKind.Single or ValueKind.Double or ValueKind.Decimal
            or ValueKind.Other => new NpgsqlParameter { Value = value },
        _ => CreateParameter(column.GetOrdinal(value), column.Kind),
    };

    private static NpgsqlDbType GetDbType(ValueKind kind) => kind switch
    {
        ValueKind.Date => NpgsqlDbType.Date,
        ValueKind.Timestamp => NpgsqlDbType.Timestamp,
        ValueKind.TimestampTz => NpgsqlDbType.TimestampTz,
        ValueKind.Time => NpgsqlDbType.Time,
        ValueKind.Double => NpgsqlDbType.Double,
        _ => NpgsqlDbType.Bigint,
    };

    private static void ReadRow<TFields>(TFields fields, Column[] columns)
        where TFields : struct, IFields
    {
        foreach (Column column in columns)
        {
            ValueKind kind = column.Definition.Kind;
            if (fields.SkipNull())
            {
                column.AppendNull();
            }
            else if (column is Column<long> numbers)
            {
                numbers.Append(kind switch
                {
                    ValueKind.Date => DateHandler.FromWireValue(fields.Read<int>(NpgsqlDbType.Date)),
                    ValueKind.Timestamp or ValueKind.TimestampTz =>
                        TimestampHandler.FromWireValue(fields.Read<long>(GetDbType(kind))),
                    ValueKind.Single or ValueKind.Double => FloatOrder.Encode(fields.Read<double>(NpgsqlDbType.Double)),
                    _ => fields.Read<long>(GetDbType(kind)),
                });
            }
            else if (column is Column<Guid> ids)
            {
                ids.Append(fields.Read<Guid>(NpgsqlDbType.Uuid));
            }
            else
            {
                ((Column<string>)column).Append(fields.Read<string>(NpgsqlDbType.Text));
            }
        }
    }

    private struct ReaderFields(DbDataReader reader, int ordinal) : IFields
    {
        public bool SkipNull()
        {
            bool isNull = reader.IsDBNull(ordinal);
            ordinal += isNull ? 1 : 0;
            return isNull;
        }

        public T Read<T>(NpgsqlDbType type) => reader.GetFieldValue<T>(ordinal++);
    }

    private readonly struct CopyFields(NpgsqlBinaryExporter copy) : IFields
    {
        public bool SkipNull()
        {
            bool isNull = copy.IsNull;
            if (isNull)
            {
                copy.Skip();
            }

            return isNull;
        }

        public T Read<T>(NpgsqlDbType type) => copy.Read<T>(type);
    }
}
