namespace TemporalSql.Relational.Syntax;

/// <summary>A table, a view, a common table expression, a subquery or a function in FROM.</summary>
/// <param name="Name">
/// The name's parts, folded and unquoted. A function has its own, and a subquery an empty one.
/// </param>
/// <param name="NameSpan">The name in the text.</param>
/// <param name="Alias">Its alias, if any.</param>
/// <param name="HandleSpan">The text that refers to it: the alias, or else the name.</param>
internal sealed record TableReference(string[] Name, Range NameSpan, string? Alias, Range HandleSpan) : FromItem
{
    /// <summary>The query in parentheses, if it is a derived table.</summary>
    public SelectBlock? Subquery { get; init; }

    /// <summary>The call, if it is a function.</summary>
    public Node? Function { get; init; }

    /// <summary>Whether it may refer to the items before it.</summary>
    public bool IsLateral { get; init; }

    /// <summary>New names for its first columns.</summary>
    public string[] ColumnNames { get; init; } = [];

    /// <summary>
    /// FOR SYSTEM_TIME, in its place from the table's name on. The children are the window's two ends, and the
    /// text is how a row's start is compared with the second.
    /// </summary>
    public Node? SystemTime { get; init; }

    /// <summary>Whether it is read with ONLY.</summary>
    public bool IsOnly { get; init; }

    /// <summary>Whether an UPDATE or a DELETE changes it, in which case it is no common table expression.</summary>
    public bool IsWriteTarget { get; init; }

    /// <summary>Why it must be left as written; null if it need not.</summary>
    public string? UnsupportedReason { get; init; }

    /// <summary>The name by which the catalog is asked about it; null if the catalog cannot know it.</summary>
    public RelationName? Relation => ((object?)Subquery ?? Function, Name) switch
    {
        (null, [string name]) => new(null, name),
        (null, [string schema, string name]) => new(schema, name),
        _ => null,
    };

    /// <summary>
    /// Whether a column reference could mean this table's column. In a valid statement, it then does.
    /// </summary>
    public bool Owns(Node column) => column.Qualifier switch
    {
        [] => true,
        [string handle] => handle == (Alias ?? Name[^1]),
        _ => Alias is null && column.Qualifier.SequenceEqual(Name),
    };
}

/// <summary>A table's or a view's name as a statement gives it. With no schema, the search path finds it.</summary>
internal readonly record struct RelationName(string? Schema, string Name)
{
    public bool Finds(string schema, string name, bool isVisible, StringComparer names) =>
        names.Equals(Name, name) && (Schema is null ? isVisible : names.Equals(Schema, schema));
}
