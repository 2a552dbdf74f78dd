namespace TemporalSql;

/// <summary>How an index lays out its B-trees.</summary>
public enum IndexLayout
{
    /// <summary>Chosen from a sample of the table.</summary>
    Auto,

    /// <summary>By duration class and end.</summary>
    Tide,

    /// <summary>By fork node, which needs no knowledge of durations.</summary>
    RiTree,
}

/// <summary>The optional arguments of <c>create_index</c>. Column names are exact and unquoted.</summary>
public sealed class IndexOptions
{
    internal IndexOptions()
    {
    }

    /// <summary>The index's name; by default the table's, with <c>_time</c>.</summary>
    public string? Name { get; set; }

    /// <summary>The layout; by default chosen from a sample.</summary>
    public IndexLayout Layout { get; set; }

    /// <summary>True for bounds <c>[]</c>, where a row includes its end; by default it stops before it.</summary>
    public bool IncludesEnd { get; set; }

    /// <summary>Columns that queries often fix, such as a room.</summary>
    public ICollection<string> PartitionBy { get; } = new List<string>();

    /// <summary>A number that queries limit together with time.</summary>
    public string? ValueColumn { get; set; }

    /// <summary>What top-k queries group rows by.</summary>
    public string? TypeColumn { get; set; }

    /// <summary>What top-k queries rank rows by.</summary>
    public string? WeightColumn { get; set; }

    /// <summary>Whether to keep a summary from which counts need not visit their rows.</summary>
    public bool CountSummary { get; set; }

    /// <summary>
    /// Whether to generate the SQL functions, as by default. Without them the index serves only the provider, has no
    /// side tables, and never stands in the way of altering or dropping its table. SQL Server ignores this.
    /// </summary>
    public bool Functions { get; set; } = true;

    /// <summary>Whether to track changes too, as a cache needs.</summary>
    public bool TrackChanges { get; set; }
}
