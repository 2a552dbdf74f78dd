namespace TemporalSql.Relational.Syntax;

/// <summary>A call of a function, an aggregate or a window function.</summary>
/// <param name="Schema">Null for an unqualified name and for a built-in.</param>
/// <param name="Name">The folded name.</param>
/// <param name="Arguments">The arguments, without those of ORDER BY, FILTER and OVER.</param>
internal sealed record CallSyntax(string? Schema, string Name, Node[] Arguments)
{
    /// <summary>
    /// Whether it has DISTINCT, ORDER BY, WITHIN GROUP, or arguments that are named or follow keywords.
    /// </summary>
    public bool HasModifiers { get; init; }

    public Node? Filter { get; init; }

    /// <summary>Null unless it has OVER.</summary>
    public WindowClause? Window { get; init; }
}

/// <summary>A window definition, without its frame.</summary>
/// <param name="BaseName">The named window that it extends, if any.</param>
/// <param name="Partition">The expressions of PARTITION BY.</param>
/// <param name="Order">The keys of ORDER BY.</param>
internal sealed record WindowClause(string? BaseName, Node[] Partition, SortKey[] Order)
{
    /// <summary>Whether it has ROWS, RANGE or GROUPS.</summary>
    public bool HasFrame { get; init; }

    public IEnumerable<Node> Expressions => Partition.Concat(Order.Select(key => key.Value));
}
