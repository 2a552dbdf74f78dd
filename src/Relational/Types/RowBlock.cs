namespace TemporalSql.Relational.Types;

/// <summary>Rows held as append-only columns.</summary>
internal sealed class RowBlock
{
    private RowBlock(Column[] columns) => Columns = columns;

    public Column[] Columns { get; }

    public int Count => Columns[^1].Count;

    public long Bytes => Columns.Sum(column => column.Bytes);

    public static RowBlock Create(IEnumerable<ColumnDefinition> columns) =>
        new([.. columns.Select(column => Column.Create(column))]);

    /// <summary>The first two columns are the start and the end, whose NULLs are stored as the extreme longs.</summary>
    public static RowBlock CreateWithBounds(IEnumerable<ColumnDefinition> columns)
    {
        static long NullOrdinal(int position) => position == 0 ? long.MinValue : position == 1 ? long.MaxValue : 0;

        return new([.. columns.Select((column, i) => Column.Create(column, NullOrdinal(i)))]);
    }

    public RowBlock CreateEmpty() => new([.. Columns.Select(column => column.CreateEmpty())]);

    public Column? Find(ColumnDefinition? definition) =>
        Array.Find(Columns, column => column.Definition.Name == definition?.Name);

    public Column[] Select(IEnumerable<ColumnDefinition> definitions) =>
        [.. definitions.Select(definition => Find(definition)!)];

    public void AppendFrom(RowBlock source, int row)
    {
        for (int i = 0; i < Columns.Length; i++)
        {
            Columns[i].AppendFrom(source.Columns[i], row);
        }
    }

    public static bool Same(Column[] columns, int row, Column[] others, int otherRow)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            if (!columns[i].Same(row, others[i], otherRow))
            {
                return false;
            }
        }

        return true;
    }
}
