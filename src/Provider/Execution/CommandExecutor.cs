using System.Data;
using System.Data.Common;
using System.Diagnostics;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Rewriting;

namespace TemporalSql.Provider.Execution;

/// <summary>
/// Plans one execution, runs the plan, and reports its time. If a strategy cannot answer, the original runs.
/// </summary>
internal sealed class CommandExecutor(
    Session session, DriverCall call, BoundStatement[] statements, CommandBehavior behavior)
    : ICommandExecutor
{
    private readonly StatementRouter _router = session.Router;
    private readonly IStatementDialect _dialect = session.Router.Dialect;
    private readonly CacheReader _cache = new(session, call);
    private volatile bool _isCancelled;
    private RewrittenCall? _rewritten;

    public ExecutionTimer? Timer { get; private set; }

    public bool IsSequential => behavior.HasFlag(CommandBehavior.SequentialAccess);

    public Action? CopyRowCounts => _rewritten is { Refusal: null } ? _rewritten.CopyRowCounts : null;

    /// <summary>
    /// The request of the last call to <see cref="ExecuteAsync"/>, if another strategy than the original answered it.
    /// </summary>
    public PlanRequest? AcceleratedRequest { get; private set; }

    public void Cancel()
    {
        _isCancelled = true;
        _rewritten?.Cancel?.Invoke();
        _cache.Cancel();
    }

    public async ValueTask<DbDataReader> ExecuteAsync(bool async, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        (AcceleratedRequest, _rewritten) = (null, null);
        PlanRequest? request = await _router
            .CreateRequestAsync(session, call, statements, behavior, async, cancellation)
            .ConfigureAwait(false);
        if (request is null)
        {
            // Its names may still be unresolved. If this run is slow, the next waits for them.
            BaselineTime baseline = statements[0].Known.Baseline;
            return (await RunTimedAsync(
                null, Strategy.AsWritten, time => baseline.Microseconds = time, async, cancellation)
                .ConfigureAwait(false))!;
        }

        using Activity? activity = Telemetry.Activities.StartActivity("temporalsql.statement");
        request.First.Known.RunCount++;
        (ExecutionPlan plan, DbDataReader? reader) =
            await TryAccelerateAsync(request, async, cancellation).ConfigureAwait(false);
        _router.Report(reader is null ? StatementRoute.AsWritten : plan.Strategy.Route, plan.Reason, request, activity);
        if (reader is not null)
        {
            AcceleratedRequest = request;
            return reader;
        }

        reader = await RunAsync(request, plan with { Strategy = Strategy.AsWritten }, async, cancellation)
            .ConfigureAwait(false);

        // Only now is it known that the fault was not in the application's own text or values.
        if (_rewritten?.Refusal is { } refusal)
        {
            plan.Selector!.History.RecordRefusal(plan.Strategy, refusal);
            _router.ReportRefusal(refusal, request);
        }

        return reader!;
    }

    /// <summary>The reader is null if the statement is to run as written.</summary>
    private async ValueTask<(ExecutionPlan, DbDataReader?)> TryAccelerateAsync(
        PlanRequest request, bool async, CancellationToken cancellation)
    {
        request = _router.Planner.AddCachePlan(request, countsAsUse: true);
        bool prefersCache = _router.Planner.PrefersCache(request);
        bool isAccessible = request.Cache is { } cache
            ? await _cache.CanReadAsync(cache, prefersCache, async, cancellation).ConfigureAwait(false)
            : await session.CanUseIndexesAsync(request, async, cancellation).ConfigureAwait(false);
        if (!isAccessible)
        {
            return (new(Strategy.AsWritten, Session.OtherContext), null);
        }

        while (true)
        {
            ExecutionPlan plan = _router.Planner.Plan(request);
            DbDataReader? reader = null;
            if (plan.TrialTimeout is { } timeout)
            {
                await RunTrialAsync(request, plan, timeout, async, cancellation).ConfigureAwait(false);
            }
            else if (plan.Strategy.Kind == StrategyKind.AsWritten
                || (reader = await RunAsync(request, plan, async, cancellation).ConfigureAwait(false)) is not null)
            {
                return (plan, reader);
            }

            if (plan.Strategy.Kind == StrategyKind.Cache)
            {
                request = request with { Cache = null, CacheObstacle = "the cache could not be sure of this answer" };
            }
            else if (plan.TrialTimeout is not null && _rewritten?.Refusal is null)
            {
                request = request with { AllowsTrial = false };
            }
            else
            {
                return (
                    plan with { Reason = new(ReasonCode.RefusedByServer, "the rewritten text could not answer") },
                    null);
            }
        }
    }

    private async ValueTask RunTrialAsync(
        PlanRequest request, ExecutionPlan plan, TimeSpan timeout, bool async, CancellationToken cancellation)
    {
        RewrittenCommand? command = plan.Strategy.Command is { } text
            ? text.Value
            : StrategyFactory.CreateOriginalCommand(request.Statements, StrategyFactory.GetOptions(request, _dialect));
        long startTimestamp = _router.TimeProvider.GetTimestamp();
        bool isFinished = command is not null
            && await _dialect.ExecuteTrialAsync(_rewritten = new(call, command), timeout, async, cancellation)
                .ConfigureAwait(false);
        double time = _router.TimeProvider.GetElapsedTime(startTimestamp).TotalMicroseconds;
        if (isFinished)
        {
            plan.Selector!.Record(plan.Strategy, time);
        }
        else if (_rewritten?.Refusal is null)
        {
            plan.Selector!.RecordTimeout(plan.Strategy, Math.Max(time, timeout.TotalMicroseconds));
        }

        _router.ReportTimeSaved(plan.Selector!, -time);
    }

    private ValueTask<DbDataReader?> RunAsync(
        PlanRequest request, ExecutionPlan plan, bool async, CancellationToken cancellation) =>
        RunTimedAsync(
            request,
            plan.Strategy,
            plan.Selector is null ? null : time => RecordTime(request, plan, time),
            async,
            cancellation);

    private void RecordTime(PlanRequest request, ExecutionPlan plan, double time)
    {
        plan.Selector!.Record(plan.Strategy, time);
        _router.ReportTime(plan.Strategy, time);
        if (plan.Strategy.Kind == StrategyKind.AsWritten)
        {
            request.First.Known.Baseline.Microseconds = time;
        }
        else if (plan.Selector.TimeAsWritten is double asWritten)
        {
            _router.ReportTimeSaved(plan.Selector, asWritten - time);
        }
    }

    /// <summary>Returns null if the strategy cannot answer.</summary>
    private async ValueTask<DbDataReader?> RunTimedAsync(
        PlanRequest? request, Strategy strategy, Action<double>? onFinished, bool async, CancellationToken cancellation)
    {
        // A cancellation that came between two of our steps reached no statement, and must not be lost.
        if (_isCancelled)
        {
            throw new OperationCanceledException("The command was cancelled.");
        }

        ExecutionTimer? timer = onFinished is null ? null : new(_router.TimeProvider, onFinished);
        timer?.Start();
        try
        {
            DbDataReader? reader = strategy.Kind switch
            {
                StrategyKind.AsWritten => await call.ExecuteAsync(behavior, async, cancellation).ConfigureAwait(false),
                StrategyKind.Cache =>
                    await _cache.TryReadAsync(request!, behavior, async, cancellation).ConfigureAwait(false),
                _ => strategy.Command!.Value is not { } command
                    ? null
                    : await _dialect.TryExecuteAsync(_rewritten = new(call, command, behavior), async, cancellation)
                        .ConfigureAwait(false),
            };
            timer?.Stop();
            Timer = reader is null ? null : timer;
            return reader;
        }
        catch
        {
            timer?.Finish();
            throw;
        }
    }
}
