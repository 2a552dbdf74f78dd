namespace TemporalSql.Relational.Types;

/// <summary>
/// Gives ordinals to some bounds of a type that no long can hold, by numbering them in their order. Work on ordinals is
/// then exact for those bounds.
/// </summary>
internal abstract class Scale
{
    public static bool IsNeededFor(ValueKind kind) => kind is ValueKind.Decimal or ValueKind.Address;

    /// <param name="kind">One that needs a scale.</param>
    /// <param name="values">The bounds, as they are held. A null is passed over.</param>
    /// <param name="ofHosts">For addresses, see <see cref="AddressScale"/>.</param>
    public static Scale Create(ValueKind kind, IEnumerable<string?> values, bool ofHosts) =>
        kind == ValueKind.Address ? new AddressScale(values, ofHosts) : new NumericScale(values);

    /// <summary>The values of columns that are held as text, without the NULLs.</summary>
    public static IEnumerable<string> GetTexts(IEnumerable<Column> columns) => columns.OfType<Column<string>>()
        .SelectMany(column => column.Values.Take(column.Count).Where(text => text.Length > 0));

    /// <summary>The ordinal of a start or an end that is on this scale.</summary>
    public abstract long GetOrdinal(string value, bool isEnd);

    /// <summary>The start or the end that has an ordinal.</summary>
    public abstract object GetValue(long ordinal, bool isEnd);

    /// <summary>The ordinals of a column of starts or ends, in which a NULL is open.</summary>
    public Column<long> CreateOrdinalColumn(Column column, bool isEnd)
    {
        Column<long> ordinals =
            new(column.Definition with { Kind = ValueKind.Int64 }, isEnd ? long.MaxValue : long.MinValue);
        for (int row = 0; row < column.Count; row++)
        {
            if (column.IsNull(row))
            {
                ordinals.AppendNull();
            }
            else
            {
                ordinals.Append(GetOrdinal(((Column<string>)column).Values[row], isEnd));
            }
        }

        return ordinals;
    }
}
