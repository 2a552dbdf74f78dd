namespace TemporalSql.SqlServer.Tests.Evaluation;

public sealed record Relation(string[] Columns, List<object?[]> Rows)
{
    public bool IsIndexedView { get; init; }

    public IEnumerable<object?> this[string column] => Rows.Select(row => row[Array.IndexOf(Columns, column)]);
}

/// <summary>
/// What names mean at one place in a statement: the current row of each table in reach, innermost first.
/// </summary>
public sealed record Scope(Dictionary<string, object?> Variables)
{
    public Dictionary<string, Relation> Tables { get; init; } = [];

    public Scope? Outer { get; init; }

    public string Alias { get; init; } = "";

    public string[] Columns { get; init; } = [];

    public object?[] Row { get; init; } = [];

    /// <summary>The rows that aggregates and window functions range over.</summary>
    public List<Scope>? Peers { get; init; }

    public Scope With(string alias, string[] columns, object?[] row) =>
        new(Variables) { Tables = Tables, Outer = this, Alias = alias, Columns = columns, Row = row };

    public object? Find(string? alias, string column)
    {
        for (Scope? scope = this; scope is not null; scope = scope.Outer)
        {
            if ((alias is null || alias == scope.Alias)
                && Array.IndexOf(scope.Columns, column) is >= 0 and int position)
            {
                return scope.Row[position];
            }
        }

        throw new KeyNotFoundException($"There is no column {alias}.{column}.");
    }
}
