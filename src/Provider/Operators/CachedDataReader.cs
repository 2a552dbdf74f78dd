using System.Collections;
using System.Collections.ObjectModel;
using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Operators;

/// <summary>Reads cached rows, with the names, types, values and errors of the driver's reader.</summary>
[SuppressMessage("Design", "CA1010", Justification = "DbDataReader fixes the enumerator's type.")]
[SuppressMessage("Usage", "CA2201", Justification = "ADO.NET specifies IndexOutOfRangeException for a bad column.")]
internal sealed class CachedDataReader : DbDataReader, IDbColumnSchemaGenerator
{
    private readonly ResultShape _shape;
    private readonly Column[] _columns;
    private readonly int[] _rows;
    private readonly ValueConverter[] _fieldConverters;
    private int _position = -1;
    private bool _consumed;
    private bool _closed;

    private CachedDataReader(ResultShape shape, Column[] columns, int[] rows, ValueConverter[] converters) =>
        (_shape, _columns, _rows, _fieldConverters) = (shape, columns, rows, converters);

    public override int Depth => 0;

    public override int FieldCount => RequireOpen(_consumed ? 0 : _columns.Length);

    public override bool HasRows => RequireOpen(!_consumed && _rows.Length > 0);

    public override bool IsClosed => _closed;

    public override int RecordsAffected => -1;

    public override object this[int ordinal] => GetValue(ordinal);

    public override object this[string name] => GetValue(GetOrdinal(name));

    /// <summary>Returns null if a handler does not reproduce the driver's field type, or one of the values.</summary>
    public static CachedDataReader? TryCreate(ResultShape shape, Column[] columns, int[] rows)
    {
        if (shape.Fields.Length != columns.Length)
        {
            return null;
        }

        ValueConverter[] converters = new ValueConverter[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            TypeHandler handler = columns[i].Handler;
            if (handler.FindConverter(shape.Fields[i].Type, ConverterScopes.FieldType) is not { } converter
                || !handler.CanRepresent(columns[i], rows))
            {
                return null;
            }

            converters[i] = converter;
        }

        return new CachedDataReader(shape, columns, rows, converters);
    }

    public override bool Read() => (_position = RequireOpen(Math.Min(_position + 1, _rows.Length))) < _rows.Length;

    public override bool NextResult()
    {
        (_position, _consumed) = (RequireOpen(_rows.Length), true);
        return false;
    }

    public override void Close() => _closed = true;

    public override string GetName(int ordinal) => GetField(ordinal).Name;

    [return: DynamicallyAccessedMembers(ResultShape.MembersOfAField)]
    public override Type GetFieldType(int ordinal) => GetField(ordinal).Type;

    public override string GetDataTypeName(int ordinal) => GetField(ordinal).TypeName;

    public override int GetOrdinal(string name)
    {
        if (string.IsNullOrEmpty(RequireOpen(name)))
        {
            throw new ArgumentException("The column name is null or empty.", nameof(name));
        }

        const CompareOptions InsensitiveOptions =
            CompareOptions.IgnoreCase | CompareOptions.IgnoreWidth | CompareOptions.IgnoreKanaType;
        bool IsInsensitiveMatch(string other) =>
            CultureInfo.InvariantCulture.CompareInfo.Compare(other, name, InsensitiveOptions) == 0;
        int exact = Array.FindIndex(_shape.Fields, field => field.Name == name);
        int ordinal = exact >= 0 ? exact : Array.FindIndex(_shape.Fields, field => IsInsensitiveMatch(field.Name));
        return ordinal >= 0 ? ordinal : throw new IndexOutOfRangeException($"The result has no column \"{name}\".");
    }

    public override DataTable? GetSchemaTable() => _shape.SchemaTable();

    public ReadOnlyCollection<DbColumn> GetColumnSchema() => _shape.Columns;

    public override IEnumerator GetEnumerator() => new DbEnumerator(this);

    public override bool IsDBNull(int ordinal) => GetColumn(ordinal).IsNull(_rows[_position]);

    public override object GetValue(int ordinal) => IsDBNull(ordinal)
        ? DBNull.Value
        : _fieldConverters[ordinal].ReadBoxed(_columns[ordinal], _rows[_position]);

    public override int GetValues(object[] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        int count = Math.Min(values.Length, FieldCount);
        for (int i = 0; i < count; i++)
        {
            values[i] = GetValue(i);
        }

        return count;
    }

    public override T GetFieldValue<T>(int ordinal)
    {
        Column column = GetColumn(ordinal);
        int row = _rows[_position];

        // Integer keys are the most frequent reads, so they bypass the converter.
        if ((typeof(T) == typeof(long) || typeof(T) == typeof(int))
            && column is Column<long> { Handler: IntegerHandler } integers && !column.IsNull(row))
        {
            long value = integers.Values[row];
            return typeof(T) == typeof(long) ? (T)(object)value : (T)(object)checked((int)value);
        }

        return _fieldConverters[ordinal] is ValueConverter<T> converter && !column.IsNull(row)
            ? converter.Read(column, row)
            : ConvertField<T>(ordinal);
    }

    public override bool GetBoolean(int ordinal) => GetFieldValue<bool>(ordinal);

    public override byte GetByte(int ordinal) => GetFieldValue<byte>(ordinal);

    public override char GetChar(int ordinal) => GetFieldValue<char>(ordinal);

    public override DateTime GetDateTime(int ordinal) => GetFieldValue<DateTime>(ordinal);

    public override decimal GetDecimal(int ordinal) => GetFieldValue<decimal>(ordinal);

    public override double GetDouble(int ordinal) => GetFieldValue<double>(ordinal);

    public override float GetFloat(int ordinal) => GetFieldValue<float>(ordinal);

    public override Guid GetGuid(int ordinal) => GetFieldValue<Guid>(ordinal);

    public override short GetInt16(int ordinal) => GetFieldValue<short>(ordinal);

    public override int GetInt32(int ordinal) => GetFieldValue<int>(ordinal);

    public override long GetInt64(int ordinal) => GetFieldValue<long>(ordinal);

    public override string GetString(int ordinal) => GetFieldValue<string>(ordinal);

    public override Stream GetStream(int ordinal) => GetFieldValue<Stream>(ordinal);

    public override TextReader GetTextReader(int ordinal) => GetFieldValue<TextReader>(ordinal);

    public override long GetBytes(int ordinal, long dataOffset, byte[]? buffer, int bufferOffset, int length)
    {
        ValidateSlice(dataOffset, buffer, bufferOffset, length);
        byte[] bytes = EncodeField(ordinal);
        return buffer is null ? bytes.Length
            : bytes.Length == 0 ? 0
            : dataOffset <= bytes.Length ? CopySlice(bytes.AsSpan((int)dataOffset), buffer.AsSpan(bufferOffset, length))
            : throw new ArgumentOutOfRangeException(
                nameof(dataOffset), dataOffset, $"The field has {bytes.Length} bytes.");
    }

    public override long GetChars(int ordinal, long dataOffset, char[]? buffer, int bufferOffset, int length)
    {
        // The driver checks the column's type, then the arguments, and then for NULL.
        _ = GetConverter(ordinal, typeof(string));
        ValidateSlice(dataOffset, buffer, bufferOffset, length);
        string text = GetString(ordinal);
        return buffer is null ? text.Length
            : dataOffset <= text.Length ? CopySlice(text.AsSpan((int)dataOffset), buffer.AsSpan(bufferOffset, length))
            : throw new EndOfStreamException($"dataOffset is {dataOffset}, and the field has {text.Length} chars.");
    }

    protected override DbDataReader GetDbDataReader(int ordinal) =>
        throw CreateConversionError(ordinal, typeof(DbDataReader));

    private static void ValidateSlice(long dataOffset, Array? buffer, int bufferOffset, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(dataOffset);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(dataOffset, int.MaxValue);
        if (buffer is not null && (bufferOffset < 0 || length < 0 || length > buffer.Length - bufferOffset))
        {
            throw new IndexOutOfRangeException(
                $"bufferOffset {bufferOffset} and length {length} do not fit a buffer of {buffer.Length} elements.");
        }
    }

    private static int CopySlice<T>(ReadOnlySpan<T> source, Span<T> destination)
    {
        int count = Math.Min(source.Length, destination.Length);
        source[..count].CopyTo(destination);
        return count;
    }

    /// <summary>Reads a NULL, or a value as another type than its field type.</summary>
    private T ConvertField<T>(int ordinal)
    {
        if (typeof(T) == typeof(object))
        {
            return (T)GetValue(ordinal);
        }

        if (typeof(T) == typeof(Stream))
        {
            return (T)(object)new MemoryStream(EncodeField(ordinal), writable: false);
        }

        // The driver rejects an unsupported type even for a NULL.
        Type? underlyingType = Nullable.GetUnderlyingType(typeof(T));
        ValueConverter converter = GetConverter(ordinal, underlyingType ?? typeof(T));
        if (IsDBNull(ordinal))
        {
            return underlyingType is not null ? default! : throw CreateNullError(ordinal);
        }

        return converter is ValueConverter<T> typed
            ? typed.Read(_columns[ordinal], _rows[_position])
            : (T)converter.ReadBoxed(_columns[ordinal], _rows[_position]);
    }

    private ValueConverter GetConverter(int ordinal, Type type) =>
        GetColumn(ordinal).Handler.FindConverter(type, ConverterScopes.Reader)
            ?? throw CreateConversionError(ordinal, type);

    private byte[] EncodeField(int ordinal) => IsDBNull(ordinal)
        ? throw CreateNullError(ordinal)
        : _columns[ordinal].Handler.EncodeBinary(_columns[ordinal], _rows[_position])
            ?? throw CreateConversionError(ordinal, typeof(Stream));

    private InvalidCastException CreateNullError(int ordinal) =>
        new($"Column \"{GetName(ordinal)}\" is null. Check IsDBNull first.");

    private InvalidCastException CreateConversionError(int ordinal, Type type) => new(
        $"Column \"{GetName(ordinal)}\" is {GetDataTypeName(ordinal)} and came from memory, "
        + $"where it cannot be read as {type.Name}. "
        + $"Read it as {GetFieldType(ordinal).Name}, or put temporalsql:off in a comment.");

    private T RequireOpen<T>(T value) =>
        _closed ? throw new InvalidOperationException("The reader is closed.") : value;

    private ResultShape.Field GetField(int ordinal) => (uint)ordinal < (uint)FieldCount
        ? _shape.Fields[ordinal]
        : throw new IndexOutOfRangeException($"There is no column {ordinal}. The result has {FieldCount}.");

    private Column GetColumn(int ordinal)
    {
        if (_closed || (uint)_position >= (uint)_rows.Length)
        {
            ThrowNoRow();
        }

        return _columns[ordinal];
    }

    private void ThrowNoRow() =>
        throw RequireOpen(new InvalidOperationException(
            "The reader is on no row. Call Read, and check that it returns true."));
}
