namespace TemporalSql;

/// <summary>Appends an answer to a list.</summary>
/// <param name="rows">The list to append to. It is not cleared first.</param>
public readonly struct RowListSink(List<int> rows) : IRowSink
{
    private readonly List<int> _rows = rows ?? throw new ArgumentNullException(nameof(rows));

    /// <inheritdoc />
    public bool Accept(ReadOnlySpan<int> rows)
    {
        _rows.AddRange(rows);
        return true;
    }
}
