namespace TemporalSql.InMemory.Aitti;

/// <summary>
/// A start and an end in 16 bits each, as a <see cref="Coder"/> gives them. Ends are counted backwards, so that for
/// both a lesser code reaches further. As a limit, it admits the rows whose codes are both less.
/// </summary>
internal readonly record struct CodeBox(ushort Start, ushort End)
{
    /// <summary>The code of a place that holds no row. It is below no limit.</summary>
    public const ushort Vacant = ushort.MaxValue;

    /// <summary>The greatest code of a row. Its upper byte, and the next, are less than a vacancy's.</summary>
    public const ushort Greatest = 0xFDFF;

    /// <summary>The least limit that admits these codes.</summary>
    public CodeBox Past => new((ushort)(Start + 1), (ushort)(End + 1));
}
