namespace TemporalSql.Relational.Types;

/// <summary>
/// Any type without a handler of its own, and the base of all types that are stored as their text.
/// </summary>
internal class OpaqueHandler : TypeHandler
{
    public override string AcceptedValues => "a string";

    public override bool IsOrdered => false;

    public override IReadOnlyList<ValueConverter> Converters { get; } =
        new ConverterList<string>().With(text => text, ConverterScopes.Key);

    /// <summary>Returns a value as a cast to text does, which removes the padding of char(n).</summary>
    public static string GetLabel(Column column, int row) =>
        column.Definition.TypeName == "character" ? GetText(column, row).TrimEnd(' ') : GetText(column, row);

    public sealed override Column CreateColumn(ColumnDefinition definition, long nullOrdinal) =>
        new Column<string>(definition, "");

    public override Func<int, bool> CreateRangeTest(Column column, object? min, object? max, bool negate)
    {
        (string[] values, string expected) = (((Column<string>)column).Values, (string)min!);
        return column.Definition.TypeName == "character"
            ? row => GetLabel(column, row) == expected != negate && !column.IsNull(row)
            : row => values[row] == expected != negate && !column.IsNull(row);
    }

    public override byte[]? EncodeBinary(Column column, int row) => null;

    protected static string GetText(Column column, int row) => ((Column<string>)column).Values[row];
}
