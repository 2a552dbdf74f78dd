using System.Buffers.Binary;

namespace TemporalSql.Relational.Types;

/// <summary>The base of types that are stored as a long in the order of their values.</summary>
internal abstract class OrdinalHandler : TypeHandler
{
    public sealed override Column CreateColumn(ColumnDefinition definition, long nullOrdinal) =>
        new Column<long>(definition, nullOrdinal);

    public override long GetRank(Column column, int row) => GetOrdinal(column, row);

    public override long GetRank(object storedValue) => (long)storedValue;

    public override int Compare(Column column, int leftRow, int rightRow) =>
        GetOrdinal(column, leftRow).CompareTo(GetOrdinal(column, rightRow));

    public override Func<int, bool> CreateRangeTest(Column column, object? min, object? max, bool negate)
    {
        long[] values = ((Column<long>)column).Values;
        (long lower, long upper) = ((long?)min ?? long.MinValue, (long?)max ?? long.MaxValue);
        if (lower > upper)
        {
            return row => negate && !column.IsNull(row);
        }

        // One unsigned comparison tests both limits.
        ulong width = unchecked((ulong)(upper - lower));
        return row => unchecked((ulong)(values[row] - lower)) <= width != negate && !column.IsNull(row);
    }

    protected static long GetOrdinal(Column column, int row) => ((Column<long>)column).Values[row];

    /// <summary>Returns the low <paramref name="byteCount"/> bytes of a value, in network byte order.</summary>
    protected static byte[] EncodeInteger(long value, int byteCount)
    {
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64BigEndian(bytes, value);
        return bytes[^byteCount..].ToArray();
    }
}
