using TemporalSql.Relational;

namespace TemporalSql.Provider.Planning;

/// <summary>What one execution of a command or a batch is to do. Immutable.</summary>
/// <param name="Strategy">How it is answered, or which strategy is tried first.</param>
/// <param name="Reason">Why.</param>
internal sealed record ExecutionPlan(Strategy Strategy, Reason Reason)
{
    /// <summary>
    /// If set, the strategy is only timed, for at most this long and with its rows discarded. The command is then
    /// planned again.
    /// </summary>
    public TimeSpan? TrialTimeout { get; init; }

    /// <summary>
    /// Receives the time taken; null if this execution is not comparable with the statement's others.
    /// </summary>
    public StrategySelector? Selector { get; init; }
}

/// <summary>One execution of a command or a batch, as the planner sees it.</summary>
/// <param name="Call">The application's command or batch.</param>
/// <param name="Statements">One for each of its commands.</param>
internal sealed record PlanRequest(DriverCall Call, BoundStatement[] Statements)
{
    public BoundStatement First => Statements[0];

    public bool IsInTransaction { get; init; }

    /// <summary>Whether the session has the data source's own settings, by which literals are read.</summary>
    public bool HasDefaultSettings { get; init; }

    /// <summary>How a cache would answer; null if none can.</summary>
    public CachePlan? Cache { get; init; }

    /// <summary>Why no cache can answer.</summary>
    public string CacheObstacle { get; init; } = "it runs in a transaction or in a batch";

    /// <summary>False once this execution has run a trial, since each runs at most one.</summary>
    public bool AllowsTrial { get; init; } = true;

    public bool IsReadOnly => Array.TrueForAll(Statements, statement => statement.Plan.IsReadOnly);

    public string Text => string.Join(";\n", Statements.Select(statement => statement.Known.Parsed.Text));
}
