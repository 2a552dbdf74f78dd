using TemporalSql.Provider.Caching;
using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider.Planning;

/// <summary>Which strategies a planner takes, whatever their times.</summary>
internal enum PlanningPolicy
{
    Fastest,

    /// <summary>The first that is not the statement as written, so that shadow mode has something to compare.</summary>
    FirstRewrite,

    /// <summary>Each of those in turn, for tests.</summary>
    EveryRewrite,
}

/// <summary>
/// Binds statements and plans their executions. A cache that is expected to be fast answers at once. Otherwise the
/// open strategies go by their measured times. Thread-safe.
/// </summary>
internal sealed class StatementPlanner(
    IStatementDialect dialect, CatalogMonitor catalog, CacheSet caches, PlanningPolicy policy,
    TimeProvider timeProvider)
{
    private static readonly Reason Measuring =
        new(ReasonCode.Measuring, "it is being timed as written, before rewrites are tried");
    private static readonly Reason Trying = new(ReasonCode.Measuring, "a strategy is being timed");
    private static readonly Reason FastestAsWritten = new(ReasonCode.FastestAsWritten, "no rewrite has been faster");
    private static readonly Reason FastestFromCache = new(ReasonCode.Cached, "the cache has been fastest");

    private readonly LruCache<int, StatementHistory> _histories = new(StatementCache.MaxStatementCount);

    public PlanningPolicy Policy => policy;

    /// <summary>Binds to the current snapshot, which may not have resolved the statement's names yet.</summary>
    /// <param name="statement">The statement.</param>
    /// <param name="context">Null for the context of the data source's own connections.</param>
    public BoundStatement Bind(KnownStatement statement, SessionContext? context = null)
    {
        CatalogSnapshot snapshot = catalog.GetSnapshot(context);
        BoundStatement? bound = statement.FindBound(snapshot);

        // All contexts start from the same empty snapshot, so being bound to it does not imply registered names.
        if (bound is null || snapshot == CatalogSnapshot.Empty)
        {
            catalog.AddNames(statement.Names, statement.Parsed.Functions, context);
        }

        return bound ?? statement.Bind(snapshot, dialect);
    }

    /// <summary>As <see cref="Bind"/>, except that an execution does not wait for the rules to be compiled.</summary>
    public BoundStatement BindWithoutWaiting(KnownStatement statement)
    {
        CatalogSnapshot snapshot = catalog.GetSnapshot(null);
        return (snapshot == CatalogSnapshot.Empty ? null : statement.FindBound(snapshot))
            ?? (policy == PlanningPolicy.Fastest ? statement.GetUnresolvedWhileBinding(snapshot, dialect) : null)
            ?? Bind(statement);
    }

    /// <summary>Adds to a request how a cache would answer it.</summary>
    /// <param name="request">The execution.</param>
    /// <param name="countsAsUse">
    /// False if it is only explained, which must not get an index admitted to the cache.
    /// </param>
    public PlanRequest AddCachePlan(PlanRequest request, bool countsAsUse) =>
        request is { IsInTransaction: false, Call.Command: { } command }
            ? request with
            {
                Cache = CachePlan.TryCreate(
                    caches, request.First, new(dialect, command.Parameters), countsAsUse, out string obstacle),
                CacheObstacle = obstacle,
            }
            : request;

    /// <summary>Whether the request's cache answers without being compared with the database.</summary>
    public bool PrefersCache(PlanRequest request) => request.Cache?.Cost is { } cost
        && (cost.Microseconds < CostModel.FastCacheAnswer || (cost.CanAnswer && policy != PlanningPolicy.Fastest));

    public ExecutionPlan Plan(PlanRequest request)
    {
        if (PrefersCache(request))
        {
            return new(Strategy.Cache, new(ReasonCode.Cached, request.Cache!.Cost.Reason));
        }

        (CandidateSet candidates, StrategySelector selector, Reason? obstacle) = GetCandidates(request);
        List<Strategy> strategies = candidates.Strategies;
        if (obstacle is not null)
        {
            return new(Strategy.AsWritten, obstacle) { Selector = selector };
        }

        (Strategy strategy, TimeSpan? timeout) = policy switch
        {
            PlanningPolicy.EveryRewrite =>
                (strategies[1 + request.First.Known.RunCount % (strategies.Count - 1)], null),
            PlanningPolicy.FirstRewrite => (strategies[1], null),
            _ when !request.AllowsTrial => (selector.FindFastest(strategies), null),
            _ => selector.SelectStrategy(strategies, request.First.Known.Baseline),
        };

        // A statement with side effects cannot be run twice, so it is measured by running it.
        bool isTrial = timeout is not null && strategy.Kind != StrategyKind.Cache && request.IsReadOnly;
        Reason reason = strategy.Kind switch
        {
            _ when isTrial => Trying,
            StrategyKind.AsWritten => selector.TimeAsWritten is null ? Measuring : FastestAsWritten,
            StrategyKind.Cache => FastestFromCache,
            _ => new(ReasonCode.Rewritten, strategy.Name),
        };
        return new(strategy, reason) { Selector = selector, TrialTimeout = isTrial ? timeout : null };
    }

    /// <summary>The strategies that the server has not refused, and why there is only one if that is so.</summary>
    public (CandidateSet Candidates, StrategySelector Selector, Reason? Obstacle) GetCandidates(PlanRequest request)
    {
        CandidateSet candidates =
            new(request, dialect, timeProvider, servesWideWindows: policy != PlanningPolicy.Fastest);
        int key = request.Statements.Aggregate(0, (hash, statement) => HashCode.Combine(hash, statement.HistoryKey));
        StatementHistory history = _histories.GetOrAdd(key, 1, timeProvider, static (_, time) => new(time));
        string? refusal = null;
        candidates.Strategies.RemoveAll(
            strategy => history.FindRefusal(strategy) is { } message && (refusal = message) is not null);
        Reason? obstacle = candidates.Strategies.Count > 1 ? null
            : refusal is not null ? new(ReasonCode.RefusedByServer, $"the server refused the rewritten text: {refusal}")
            : candidates.Size is { IsWide: true } ? new(ReasonCode.WideWindow, "the window holds much of the table")
            : new(ReasonCode.SideEffects, "it may have side effects, and no rewrite of it is safe without a trial run");
        return (candidates, history.GetSelector(candidates.WindowClass), obstacle);
    }
}
