namespace TemporalSql.Relational.Catalog;

/// <summary>A B-tree that returns the rows of a key in order. Its SQL names the table's columns unqualified.</summary>
/// <param name="Columns">The key columns, and then the column that orders a key's rows.</param>
internal sealed record OrderedIndex(IReadOnlyList<string> Columns)
{
    /// <summary>The temporal index that it belongs to; null for a B-tree that any statement can use.</summary>
    public IndexIdentity? Name { get; init; }

    /// <summary>The condition that a query needs in order to use it.</summary>
    public string Predicate { get; init; } = "true";

    /// <summary>
    /// The condition of the remaining rows, whose keys are too wide for it; null if there can be none.
    /// </summary>
    public string? WidePredicate { get; init; }

    /// <summary>Set if it orders a key's rows within each of TIDE's duration classes.</summary>
    public TideClasses? Classes { get; init; }
}

/// <summary>The outputs of <c>temporalsql._ordered_access</c> for a TIDE B-tree.</summary>
/// <param name="Table">The index.</param>
/// <param name="Class">
/// The expression of a row's class: -1 if it is reversed, up to <paramref name="OpenClass"/>.
/// </param>
/// <param name="Start">The indexed start. It equals the start, except that it can be lowest in the open class.</param>
/// <param name="Lowest">The lowest key.</param>
/// <param name="OpenClass">The class of the rows with no limit on their length.</param>
/// <param name="MaxLengths">An array with the limit of each class from 0 to below the open one.</param>
/// <param name="MinStart">
/// The least start of a row of class length <c>temporalsql_length</c> that ends from <c>temporalsql_from</c> on.
/// </param>
internal sealed record TideClasses(
    IndexedTable Table, string Class, string Start, string Lowest, int OpenClass, string MaxLengths, string MinStart);
