using System.Runtime.CompilerServices;

namespace TemporalSql.Relational.Types;

/// <summary>
/// An append-only column. One thread appends while any number read rows that were published to them:
/// a row never changes, and growing copies the array before swapping it in.
/// </summary>
internal abstract class Column(ColumnDefinition definition)
{
    /// <summary>Spare elements past the last row, which vector scans may read.</summary>
    protected const int Padding = 16;

    private volatile bool[]? _nulls;

    public ColumnDefinition Definition { get; } = definition;

    public TypeHandler Handler { get; } = definition.Handler;

    public int Count { get; protected set; }

    public virtual long Bytes => _nulls?.Length ?? 0;

    public bool HasNulls => _nulls is not null;

    /// <param name="definition">What the column holds.</param>
    /// <param name="nullOrdinal">What a column of numbers stores in place of a null.</param>
    public static Column Create(ColumnDefinition definition, long nullOrdinal = 0) =>
        definition.Handler.CreateColumn(definition, nullOrdinal);

    /// <inheritdoc cref="TypeHandler.GetRank(Column, int)"/>
    public long GetRank(int row) => Handler.GetRank(this, row);

    /// <inheritdoc cref="TypeHandler.Compare"/>
    public int Compare(int leftRow, int rightRow) => Handler.Compare(this, leftRow, rightRow);

    public bool IsNull(int row) => _nulls is { } nulls && row < nulls.Length && nulls[row];

    public abstract void AppendNull();

    public abstract void AppendFrom(Column source, int row);

    public abstract int HashAt(int row);

    public abstract bool Same(int row, Column other, int otherRow);

    /// <summary>Gives back the room that growing left unused, but for some to append into.</summary>
    public abstract void Trim();

    public abstract Column CreateEmpty();

    protected void MarkNull(int row, int capacity)
    {
        bool[]? nulls = _nulls;
        if (nulls is null || row >= nulls.Length)
        {
            Array.Resize(ref nulls, capacity);
        }

        nulls[row] = true;
        _nulls = nulls;
    }
}

internal sealed class Column<T>(ColumnDefinition definition, T placeholder) : Column(definition)
    where T : IEquatable<T>
{
    private volatile T[] _values = new T[2 * Padding];
    private long _textBytes;

    public T[] Values => _values;

    public override long Bytes => base.Bytes + (long)_values.Length * Unsafe.SizeOf<T>() + _textBytes;

    public void Append(T value)
    {
        if (Count + Padding >= _values.Length)
        {
            Resize(Count + (Count < 1 << 16 ? Count : Count / 4));
        }

        _values[Count++] = value;
        if (value is string text)
        {
            _textBytes += 24 + 2L * text.Length;
        }
    }

    public override void AppendNull()
    {
        Append(placeholder);
        MarkNull(Count - 1, _values.Length);
    }

    public override void AppendFrom(Column source, int row)
    {
        if (source.IsNull(row))
        {
            AppendNull();
        }
        else
        {
            Append(((Column<T>)source)._values[row]);
        }
    }

    // A long's own hash folds its halves together, which makes packed keys collide.
    public override int HashAt(int row) => _values[row] is long number
        ? (int)((ulong)number * 0x9E3779B97F4A7C15 >> 32)
        : _values[row].GetHashCode();

    public override bool Same(int row, Column other, int otherRow) =>
        _values[row].Equals(((Column<T>)other)._values[otherRow]) && IsNull(row) == other.IsNull(otherRow);

    public override void Trim() => Resize(Count + Count / 32);

    public override Column CreateEmpty() => new Column<T>(Definition, placeholder);

    private void Resize(int rows)
    {
        T[] values = _values;
        Array.Resize(ref values, rows + 2 * Padding);
        _values = values;
    }
}
