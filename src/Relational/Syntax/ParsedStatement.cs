namespace TemporalSql.Relational.Syntax;

/// <summary>What a command's text was found to be. It is not changed after parsing.</summary>
internal sealed class ParsedStatement(string text)
{
    /// <summary>A longer text is not parsed: it is seldom sent twice, and would crowd out those that are.</summary>
    public const int MaxLength = 32 * 1024;

    public string Text { get; } = text;

    /// <summary>The same for texts that differ only in their literals, which then share their measured times.</summary>
    public int Shape { get; set; } = text.GetHashCode(StringComparison.Ordinal);

    /// <summary>Why the whole text is sent untouched; null if its blocks may be looked at.</summary>
    public string? UnsupportedReason { get; set; }

    /// <summary>
    /// Reads, writes or locks rows and does nothing else, so the statements after it mean what they meant.
    /// </summary>
    public bool IsOnRows { get; set; }

    /// <summary>Certain to write nothing, to lock no row and to change no setting.</summary>
    public bool IsPure { get; set; }

    /// <summary>Looks as if it changes the session's role, settings or temporary tables.</summary>
    public bool AltersSession { get; set; }

    /// <summary>Prepares or discards statements in SQL, behind the driver's back.</summary>
    public bool ManagesPrepared { get; set; }

    /// <summary>Names TemporalSql's routines, so it may create or drop an index.</summary>
    public bool MentionsCatalog { get; set; }

    /// <summary>Names a column such as xmin, which only a table itself has.</summary>
    public bool NamesSystemColumn { get; set; }

    /// <summary>Holds what preparing would freeze: a literal such as 'today', or a table that was not noted.</summary>
    public bool CannotBePrepared { get; set; }

    /// <summary>Holds a literal whose value may depend on the session's time zone or date style.</summary>
    public bool HasSessionLiteral { get; set; }

    /// <summary>Where each statement lies, in a text that holds several.</summary>
    public List<Range> Parts { get; set; } = [0..text.Length];

    /// <summary>The outermost block of each statement.</summary>
    public List<SelectBlock> Roots { get; } = [];

    /// <summary>The functions that it calls, other than built-ins known to have no side effects.</summary>
    public HashSet<RelationName> Functions { get; } = [];

    /// <summary>The blocks of all the statements.</summary>
    public List<SelectBlock> Blocks { get; } = [];

    /// <summary>The tables that it inserts into.</summary>
    public List<RelationName> Targets { get; } = [];

    /// <summary>Whether one of its blocks writes or locks rows.</summary>
    public bool Writes => Blocks.Exists(block => block.Writes);

    /// <summary>The items of FROM that have a name, in all blocks.</summary>
    public IEnumerable<TableReference> Tables =>
        Blocks.SelectMany(block => block.Tables).Where(table => table is { Subquery: null, Function: null });
}
