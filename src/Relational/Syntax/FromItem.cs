namespace TemporalSql.Relational.Syntax;

/// <summary>A <see cref="TableReference"/> or a <see cref="JoinClause"/>.</summary>
internal abstract record FromItem
{
    /// <summary>Its text, with its alias and any LATERAL or ONLY.</summary>
    public Range Span { get; init; }

    /// <summary>This item and all within it, in the order of the text.</summary>
    public IEnumerable<FromItem> GetSubtree()
    {
        for (Stack<FromItem> pending = new([this]); pending.TryPop(out FromItem? item);)
        {
            yield return item;
            if (item is JoinClause join)
            {
                pending.Push(join.Right);
                pending.Push(join.Left);
            }
        }
    }
}

internal enum JoinKind
{
    Inner,
    Left,
    Right,
    Full,

    /// <summary>The left rows that have a match. Only a logical plan has this kind.</summary>
    Semi,

    /// <summary>The left rows that have no match. Only a logical plan has this kind.</summary>
    Anti,
}

/// <summary>
/// Two items of FROM, joined by JOIN, APPLY or a comma. A cross join is an inner join with no condition.
/// </summary>
internal sealed record JoinClause(JoinKind Kind, FromItem Left, FromItem Right) : FromItem
{
    public Node? Condition { get; init; }

    /// <summary>The columns that USING equates.</summary>
    public string[] UsingColumns { get; init; } = [];

    public bool IsComma { get; init; }

    /// <summary>Whether it is a natural join or has an alias, either of which hides its inputs' columns.</summary>
    public bool HidesColumns { get; init; }
}
