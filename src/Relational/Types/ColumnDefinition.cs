namespace TemporalSql.Relational.Types;

/// <param name="Name">The name as the catalog has it, unquoted.</param>
/// <param name="Kind">How values are held.</param>
/// <param name="TypeName">The database's name for the type, for messages.</param>
/// <param name="ExactEquality">Whether the database calls two values equal just when their held forms are.</param>
internal sealed record ColumnDefinition(string Name, ValueKind Kind, string TypeName, bool ExactEquality)
{
    /// <summary>The table's column that holds it, which for a side of a range is that range.</summary>
    public string Source { get; init; } = Name;

    public ColumnPart Part { get; init; }

    /// <summary>Whether the database orders these values otherwise than their held forms.</summary>
    public bool HasOwnOrder { get; init; }

    public TypeHandler Handler => TypeHandler.Get(Kind);

    /// <summary>True if a cache can order the values as the database does.</summary>
    public bool IsOrdered => Handler.IsOrdered && !HasOwnOrder;

    /// <summary>Returns the ordinal of a caller's value.</summary>
    /// <exception cref="ArgumentException"><paramref name="value"/> denotes no single value of this column.</exception>
    public long GetOrdinal<T>(T value) => Handler.TryGetOrdinal(value) ?? throw CreateMismatchError(value);

    public ArgumentException CreateMismatchError(object? value)
    {
        string description = value is DateTime time
            ? $"{time:O} (a DateTime of kind {time.Kind})"
            : FormattableString.Invariant($"{value} (a {value?.GetType().Name})");
        return new ArgumentException(
            $"{description} does not fit column \"{Name}\", which is {TypeName}. Pass {Handler.AcceptedValues}.");
    }
}

/// <summary>How a held value is drawn from its column.</summary>
internal enum ColumnPart
{
    Whole,

    /// <summary>The first value of a range.</summary>
    Lower,

    /// <summary>The first value past a range.</summary>
    Upper,

    /// <summary>A floating-point bound, whose two zeros must have one ordinal.</summary>
    UnsignedZero,
}
