namespace TemporalSql.Relational.Types;

/// <summary>UUIDs, ordered by their bytes in network order.</summary>
internal sealed class UuidHandler : TypeHandler
{
    public override string AcceptedValues => "a Guid";

    public override IReadOnlyList<ValueConverter> Converters { get; } =
        new ConverterList<Guid>().With(value => value, ConverterScopes.All);

    public override Column CreateColumn(ColumnDefinition definition, long nullOrdinal) =>
        new Column<Guid>(definition, default);

    public override int Compare(Column column, int leftRow, int rightRow) =>
        GetValues(column)[leftRow].CompareTo(GetValues(column)[rightRow]);

    public override Func<int, bool> CreateRangeTest(Column column, object? min, object? max, bool negate)
    {
        Guid[] values = GetValues(column);
        (Guid lower, Guid upper) = ((Guid?)min ?? Guid.Empty, (Guid?)max ?? Guid.AllBitsSet);
        return lower == upper
            ? row => values[row] == lower != negate && !column.IsNull(row)
            : row => (values[row] >= lower && values[row] <= upper) != negate && !column.IsNull(row);
    }

    public override byte[] EncodeBinary(Column column, int row) => GetValues(column)[row].ToByteArray(bigEndian: true);

    private static Guid[] GetValues(Column column) => ((Column<Guid>)column).Values;
}
