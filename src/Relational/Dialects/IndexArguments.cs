namespace TemporalSql.Relational.Dialects;

/// <summary>The arguments of create_index and track_changes, with exact names.</summary>
internal sealed record IndexArguments
{
    public string? Schema { get; init; }

    /// <summary>Empty for the default name, which <c>create_index</c> derives from the table name.</summary>
    public string Name { get; init; } = "";

    public string Table { get; init; } = "";

    public string Start { get; init; } = "";

    /// <summary>Null if the start is a range, or the index is start-only.</summary>
    public string? End { get; init; }

    public string Layout { get; init; } = "auto";

    public string Bounds { get; init; } = "[)";

    public string[] PartitionBy { get; init; } = [];

    public string? Value { get; init; }

    public string? Type { get; init; }

    public string? Weight { get; init; }

    public bool CountSummary { get; init; }

    public bool Functions { get; init; } = true;

    public bool Online { get; init; }

    public bool TrackChanges { get; init; }

    public TimeSpan? Retention { get; init; }

    public IEnumerable<string> Columns =>
        new[] { Start, End, Value, Type, Weight }.OfType<string>().Concat(PartitionBy);

    /// <summary>Combines the arguments of <c>CreateIndexAsync</c>.</summary>
    /// <exception cref="ArgumentException">The name in <paramref name="options"/> is empty.</exception>
    public static IndexArguments Create(string table, string start, string? end, IndexOptions options) => new()
    {
        Name = options.Name is not "" ? options.Name ?? "" : throw new ArgumentException(
            "IndexOptions.Name is empty. Set a name, or leave it null for the default name."),
        Table = table,
        Start = start,
        End = end,
        Layout = FormatLayout(options.Layout),
        Bounds = options.IncludesEnd ? "[]" : "[)",
        PartitionBy = [.. options.PartitionBy],
        Value = options.ValueColumn,
        Type = options.TypeColumn,
        Weight = options.WeightColumn,
        CountSummary = options.CountSummary,
        Functions = options.Functions,
        TrackChanges = options.TrackChanges,
    };

    /// <summary>Returns the SQL routines' name for <paramref name="layout"/>.</summary>
    public static string FormatLayout(IndexLayout layout) => Enum.IsDefined(layout)
        ? layout.ToString().ToLowerInvariant()
        : throw new ArgumentOutOfRangeException(
            nameof(layout), layout, $"Pass one of {string.Join(", ", Enum.GetNames<IndexLayout>())}.");

    /// <summary>The same, with each column under another name.</summary>
    public IndexArguments WithColumns(Func<string, string> rename) => this with
    {
        Start = rename(Start),
        End = End is null ? null : rename(End),
        PartitionBy = [.. PartitionBy.Select(rename)],
        Value = Value is null ? null : rename(Value),
        Type = Type is null ? null : rename(Type),
        Weight = Weight is null ? null : rename(Weight),
    };
}
