namespace TemporalSql.Relational.Syntax;

/// <summary>One SELECT at any depth of a statement, a set operation, or a write. Only a parser changes it.</summary>
internal sealed class SelectBlock
{
    public List<CommonTable> CommonTables { get; } = [];

    public List<(Node Value, string? Alias)> Outputs { get; } = [];

    /// <summary>The joins of FROM. For an UPDATE or a DELETE, the first item is the table that it changes.</summary>
    public FromItem? From { get; set; }

    public Node? Where { get; set; }

    public Node[] GroupBy { get; set; } = [];

    public Node? Having { get; set; }

    public bool IsDistinct { get; set; }

    public Node[] DistinctOn { get; set; } = [];

    public Dictionary<string, WindowClause> NamedWindows { get; } = [];

    public List<SortKey> Order { get; } = [];

    public Node? Limit { get; set; }

    public Node? Offset { get; set; }

    public bool HasTies { get; set; }

    /// <summary>The queries that UNION or the like combines, or the one that an INSERT reads.</summary>
    public List<SelectBlock> Branches { get; } = [];

    /// <summary>The expressions of VALUES, or the assignments of an UPDATE.</summary>
    public Node[] Values { get; set; } = [];

    /// <summary>Whether it is an INSERT, an UPDATE or a DELETE, or locks rows.</summary>
    public bool Writes { get; set; }

    /// <summary>Whether it has a clause that is not modelled and changes its result, such as FOR XML.</summary>
    public bool HasOpaqueClause { get; set; }

    /// <summary>The items of FROM, in the order of the text.</summary>
    public IEnumerable<TableReference> Tables => From?.GetSubtree().OfType<TableReference>() ?? [];

    /// <summary>The conditions of ON and WHERE.</summary>
    public IEnumerable<Node> Conditions =>
        (From?.GetSubtree().OfType<JoinClause>().Select(join => join.Condition) ?? []).Append(Where).OfType<Node>();
}

internal sealed record CommonTable(string Name, string[] ColumnNames, SelectBlock Query, bool IsRecursive);

internal sealed record SortKey(Node Value, bool Descending, bool NullsFirst);
