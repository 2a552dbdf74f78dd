using System.Text.Json.Serialization;

namespace TemporalSql.Cli.Advice;

/// <summary>One period of one table, with the advice for it.</summary>
internal sealed record Finding(string Table, [property: JsonIgnore] PeriodColumns Period, Profile Profile)
{
    public string[] Columns => Period.Names;

    public string Type => Period.Start.Type;

    /// <summary>Null for a range, which has its own, and for a length.</summary>
    public required Bounds? Bounds { get; init; }

    /// <summary>Null if no row is open.</summary>
    public required OpenRows? OpenRows { get; init; }

    /// <summary>Null if no key is worth partitioning by, or if the period has an index.</summary>
    public PartitionAdvice? Partition { get; init; }

    /// <summary>Null if it has an index.</summary>
    public Gain? Gain { get; init; }

    public string? Index { get; init; }

    public string? IndexBounds { get; init; }

    /// <summary>SQL to run before the command; null if none is needed.</summary>
    public string? Recipe { get; init; }

    /// <summary>The command that builds the index, or finishes it; null if it is built.</summary>
    public string? Command { get; init; }
}
