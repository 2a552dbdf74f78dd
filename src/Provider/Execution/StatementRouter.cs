using System.Data;
using System.Data.Common;
using System.Diagnostics;
using Microsoft.Extensions.Logging;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider.Execution;

/// <summary>The entry point for an application's statements, from the ADO.NET wrapper and from EF Core alike.</summary>
internal sealed class StatementRouter(
    IStatementDialect dialect,
    StatementPlanner planner,
    CatalogMonitor catalog,
    Telemetry telemetry,
    ILogger logger,
    TimeProvider timeProvider,
    Action<string, string>? onDifference)
{
    public StatementCache Statements { get; } = new(dialect);

    public IStatementDialect Dialect => dialect;

    public StatementPlanner Planner => planner;

    public CatalogMonitor Catalog => catalog;

    public TimeProvider TimeProvider => timeProvider;

    private bool IsShadowMode => planner.Policy == PlanningPolicy.FirstRewrite;

    /// <summary>
    /// Null if the command is to run as written. Every statement passes here, so that case does next to nothing.
    /// </summary>
    public ICommandExecutor? CreateExecutor(
        Session session, DbCommand command, KnownStatement statement, CommandBehavior behavior) =>
        statement.UnsupportedReason is null && !session.TargetsOtherDatabase
        && planner.BindWithoutWaiting(statement) is var bound
        && (bound.HasRewrites || NeedsContext(session, bound) || NeedsBaseline(bound))
            ? CreateExecutor(session, new(command), [bound], behavior)
            : null;

    public ICommandExecutor? CreateExecutor(
        Session session, DbBatch batch, KnownStatement[] statements, CommandBehavior behavior)
    {
        if (session.TargetsOtherDatabase
            || !Array.TrueForAll(statements, statement => statement.Parsed is { IsOnRows: true, Parts: [_] }))
        {
            return null;
        }

        BoundStatement[] bound = Array.ConvertAll(statements, statement => planner.Bind(statement));
        return Array.Exists(bound, each => each.HasRewrites || NeedsContext(session, each))
            ? CreateExecutor(session, new(batch), bound, behavior)
            : null;
    }

    /// <summary>
    /// Binds again if the session's context or a slow first run calls for it. Null if nothing can be rewritten.
    /// </summary>
    public async ValueTask<PlanRequest?> CreateRequestAsync(
        Session session, DriverCall call, BoundStatement[] statements, CommandBehavior behavior, bool async,
        CancellationToken cancellation)
    {
        TransactionState transaction = dialect.GetTransactionState(call.Connection);
        bool needsContext =
            !session.HasDefaultState && Array.Exists(statements, statement => NeedsContext(session, statement));
        KnownStatement first = statements[0].Known;
        if (needsContext || (!statements[0].IsResolved && first.Baseline.IsSlow))
        {
            SessionContext? context = session.HasDefaultState
                ? null
                : await session.GetContextAsync(async, cancellation).ConfigureAwait(false);
            if (first.Baseline.IsSlow && (session.HasDefaultState || context is not null))
            {
                await catalog.ResolveNamesAsync(
                    first.Names, first.Parsed.Functions, call.Connection, context, async, cancellation)
                    .ConfigureAwait(false);
            }

            statements = Array.ConvertAll(statements, statement => planner.Bind(statement.Known, context));
            if (GetUnsupportedReason(call, statements, transaction, behavior) is not null)
            {
                return null;
            }
        }

        return Array.Exists(statements, statement => statement.HasRewrites)
            ? CreateRequest(session, call, statements, transaction)
            : null;
    }

    public async Task<StatementPlan> ExplainAsync(Session session, DbCommand command, CancellationToken cancellation)
    {
        KnownStatement statement = Statements.Get(command.CommandText);
        Reason? reason = command.CommandType != CommandType.Text ? new(ReasonCode.UnsupportedCall, "it is not SQL text")
            : session.TargetsOtherDatabase
                ? new(ReasonCode.UnsupportedConnection, "its connection leads to another database")
            : dialect.UnsupportedReason is { } obstacle ? new(ReasonCode.UnsupportedDatabase, obstacle)
            : statement.UnsupportedReason;
        if (reason is not null)
        {
            return new(StatementRoute.AsWritten, reason);
        }

        TransactionState transaction = dialect.GetTransactionState(command.Connection!);
        SessionContext? context = session.HasDefaultState || transaction == TransactionState.Unusable
            ? null
            : await session.GetContextAsync(async: true, cancellation).ConfigureAwait(false);
        bool canRead = (session.HasDefaultState || context is not null) && transaction == TransactionState.None;
        await catalog.RefreshAsync(
            statement.Names, statement.Parsed.Functions, canRead ? command.Connection : null, context, cancellation)
            .ConfigureAwait(false);
        BoundStatement bound = planner.Bind(statement, context);
        reason = bound.HasRewrites
            ? GetUnsupportedReason(new(command), [bound], transaction, CommandBehavior.Default)
            : bound.Reason;
        if (reason is not null)
        {
            return new(StatementRoute.AsWritten, reason);
        }

        PlanRequest request =
            planner.AddCachePlan(CreateRequest(session, new(command), [bound], transaction), countsAsUse: false);
        bool isAccessible = request.Cache is { } cache
            ? session.HasDefaultState
                || await session.HasSameContextAsync(cache.Select.Index, async: true, cancellation)
                    .ConfigureAwait(false)
            : await session.CanUseIndexesAsync(request, async: true, cancellation).ConfigureAwait(false);
        return isAccessible
            ? await new StatementExplainer(planner, dialect).ExplainAsync(request, cancellation).ConfigureAwait(false)
            : new(StatementRoute.AsWritten, Session.OtherContext);
    }

    public void Report(StatementRoute route, Reason reason, PlanRequest request, Activity? activity = null)
    {
        telemetry.RecordQuery(route, activity?.SetTag("temporalsql.reason", reason.Message));
        if (logger.IsEnabled(LogLevel.Debug))
        {
            Log.Routed(logger, route, reason.Message, request.Text);
        }
    }

    /// <summary>A refusal suggests that the catalog has changed.</summary>
    public void ReportRefusal(string message, PlanRequest request)
    {
        Log.Refused(logger, message, request.Text);
        catalog.Invalidate();
    }

    public void ReportTime(Strategy strategy, double microseconds) =>
        telemetry.RecordDuration(strategy.Form, microseconds);

    public void ReportTimeSaved(StrategySelector selector, double microseconds)
    {
        selector.History.AddTimeSaved(microseconds);
        telemetry.RecordTimeSaved(microseconds);
    }

    private static PlanRequest CreateRequest(
        Session session, DriverCall call, BoundStatement[] statements, TransactionState transaction) =>
        new(call, statements)
        {
            IsInTransaction = transaction == TransactionState.Open,
            HasDefaultSettings = session.HasDefaultState,
        };

    /// <summary>
    /// Whether the session's context may give other rewrites than those of <paramref name="statement"/>.
    /// </summary>
    private static bool NeedsContext(Session session, BoundStatement statement) => !session.HasDefaultState
        && ((session.IsAltered && statement.HasRewrites)
            || (statement.Known.MayMatchRule && statement.HasContextDependentName));

    /// <summary>Whether to time a statement whose names the catalog has yet to resolve.</summary>
    private static bool NeedsBaseline(BoundStatement statement) =>
        !statement.IsResolved
        && statement.Known is { Baseline: { Microseconds: 0 } or { IsSlow: true }, Parsed.Writes: false };

    private ICommandExecutor? CreateExecutor(
        Session session, DriverCall call, BoundStatement[] statements, CommandBehavior behavior)
    {
        if (GetUnsupportedReason(call, statements, dialect.GetTransactionState(call.Connection), behavior)
            is { } reason)
        {
            if (Array.Exists(statements, statement => statement.HasRewrites))
            {
                Report(StatementRoute.AsWritten, reason, new(call, statements));
            }

            return null;
        }

        // An execution may run several statements, so the driver must not close the connection after the first.
        behavior &= ~CommandBehavior.CloseConnection;
        return IsShadowMode
            ? new ShadowExecutor(
                new(session, call, statements, CommandBehavior.Default), call, behavior, ReportDifference)
            : new CommandExecutor(session, call, statements, behavior);
    }

    private void ReportDifference(string sql, string difference)
    {
        telemetry.RecordDifference();
        Log.Differs(logger, difference, sql);
        onDifference?.Invoke(sql, difference);
    }

    private Reason? GetUnsupportedReason(
        DriverCall call, BoundStatement[] statements, TransactionState transaction, CommandBehavior behavior)
    {
        for (int command = 0; command < statements.Length; command++)
        {
            DbParameterCollection parameters = call.ParametersOf(command);
            for (int i = 0; i < parameters.Count; i++)
            {
                if (parameters[i] is { Direction: not ParameterDirection.Input } or { Value: null or Stream })
                {
                    return new(ReasonCode.UnsupportedCall, "a parameter is an output, a stream or unset");
                }
            }
        }

        bool isMultiple = statements is not [{ Known.Parsed.Parts: [_] }];
        string? message = transaction switch
        {
            TransactionState.Unusable =>
                dialect.UnsupportedReason ?? "its connection is closed, busy or in a failed transaction",
            TransactionState.Open when !dialect.RewritesInTransaction =>
                "it runs in a transaction, which this database could end if it refused a rewritten text",
            _ when (behavior & (CommandBehavior.SchemaOnly | CommandBehavior.KeyInfo)) != 0 =>
                "its schema is asked for",
            _ when isMultiple && behavior.HasFlag(CommandBehavior.SingleResult) =>
                "only the first of its results is asked for",
            _ when IsShadowMode && (call.Command is null || !statements[0].Plan.IsReadOnly) =>
                "shadow mode runs a statement several times, and this one may write or is in a batch",
            _ => dialect.GetUnsupportedCallReason(call),
        };
        return message is null ? null : new(ReasonCode.UnsupportedCall, message);
    }
}
