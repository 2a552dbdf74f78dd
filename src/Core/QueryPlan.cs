namespace TemporalSql;

/// <summary>Where an answer comes from.</summary>
public enum AnswerSource
{
    /// <summary>The database.</summary>
    Database,

    /// <summary>The in-process cache.</summary>
    Memory,
}

/// <summary>One way to answer a query, as the planner sees it.</summary>
public sealed class PathEstimate
{
    internal PathEstimate(string name, AnswerSource source, double? microseconds, string reason) =>
        (Name, Source, Microseconds, Reason) = (name, source, microseconds, reason);

    /// <summary>The structure, such as <c>tide</c>, <c>ritree</c> or <c>hint</c>.</summary>
    public string Name { get; }

    /// <summary>Where the structure lives.</summary>
    public AnswerSource Source { get; }

    /// <summary>The estimated cost, for comparing paths; null if this path cannot answer.</summary>
    public double? Microseconds { get; }

    /// <summary>How the path would answer, or why it cannot. Meant for people; the wording may change.</summary>
    public string Reason { get; }

    /// <inheritdoc />
    public override string ToString()
    {
        string source = Source == AnswerSource.Memory ? "memory" : "database";
        string cost = Microseconds is double time
            ? FormattableString.Invariant($"about {time:0.#} µs")
            : "cannot answer";
        return $"{Name} ({source}), {cost}: {Reason}";
    }
}

/// <summary>The planner's choice for a query at one moment.</summary>
public sealed class QueryPlan
{
    internal QueryPlan(PathEstimate chosen, IReadOnlyList<PathEstimate> rejected) =>
        (Chosen, Rejected) = (chosen, rejected);

    /// <summary>The cheapest path that can answer.</summary>
    public PathEstimate Chosen { get; }

    /// <summary>The paths that cost more or cannot answer.</summary>
    public IReadOnlyList<PathEstimate> Rejected { get; }

    /// <inheritdoc />
    public override string ToString() =>
        string.Join(Environment.NewLine, Rejected.Select(path => $"not {path}").Prepend(Chosen.ToString()));
}
