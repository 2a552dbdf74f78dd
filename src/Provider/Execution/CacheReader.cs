using System.Data;
using System.Data.Common;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Operators;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider.Execution;

/// <summary>Answers one execution from a cache, which it first synchronises on the application's connection.</summary>
internal sealed class CacheReader(Session session, DriverCall call)
{
    private volatile Action? _cancelSync;
    private volatile bool _isCancelled;

    // The cache's instance and its sync number when the call began.
    private (CacheInstance CacheInstance, long SyncNumber)? _arrival;

    /// <summary>Shadow mode compares the answer with the database's, so it must not be older than the call.</summary>
    private bool AlwaysSyncs => session.Router.Planner.Policy == PlanningPolicy.FirstRewrite;

    public void Cancel()
    {
        _isCancelled = true;
        _cancelSync?.Invoke();
    }

    /// <summary>Whether the session sees the table as the cache does. A sync that is due anyway can tell.</summary>
    public async ValueTask<bool> CanReadAsync(CachePlan plan, bool willRead, bool async, CancellationToken cancellation)
    {
        (TableCache cache, IndexDefinition index) = (plan.Path.Cache, plan.Select.Index);
        _arrival =
            cache.Instance is { } current && current.View.Store.Index == index ? (current, current.SyncNumber) : null;
        if (session.HasDefaultState)
        {
            return true;
        }

        bool isConfirmed = session.Sees(index) is null && !session.IsAltered
            && willRead && cache.FreshView is null && _arrival is var (instance, _)
            && await RunSyncAsync(
                token => instance.TrySyncAndVerifyContextAsync(call.Connection, async, token), cancellation)
                .ConfigureAwait(false);
        return isConfirmed
            ? session.Found(index, sees: true)
            : await session.HasSameContextAsync(index, async, cancellation).ConfigureAwait(false);
    }

    /// <summary>Returns null if the cache cannot be sure of the answer.</summary>
    public async ValueTask<DbDataReader?> TryReadAsync(
        PlanRequest request, CommandBehavior behavior, bool async, CancellationToken cancellation)
    {
        (CachePlan plan, KnownStatement statement) = (request.Cache!, request.First.Known);
        (TableCache cache, IndexDefinition index) = (plan.Path.Cache, plan.Select.Index);
        TableView? view = AlwaysSyncs ? null : cache.FreshView;
        if (view is null && _arrival is var (instance, syncNumber))
        {
            view = await RunSyncAsync(
                token => cache.SyncAsync(instance, call.Connection, syncNumber, async, token), cancellation)
                .ConfigureAwait(false);
        }

        if (view?.Store.Index != index)
        {
            return null;
        }

        // The server describes the statement once, which proves it valid and gives the driver's own names and types.
        ResultShape? shape = statement.ResultShape;
        if (shape?.Index != index)
        {
            statement.ResultShape = shape = await ResultShape.DescribeAsync(call.Command!, index, async, cancellation)
                .ConfigureAwait(false);
        }

        return CachedSelectExecutor.TryExecute(plan, view, shape, behavior.HasFlag(CommandBehavior.SingleRow));
    }

    /// <summary>
    /// A sync may wait for a lock or for another caller who does, so it is abandoned after a timeout.
    /// </summary>
    private async ValueTask<T?> RunSyncAsync<T>(
        Func<CancellationToken, ValueTask<T>> sync, CancellationToken cancellation)
    {
        using InternalCommandTimeout timeout = new(call, cancellation);
        _cancelSync = timeout.Cancel;
        try
        {
            return _isCancelled
                ? throw new OperationCanceledException("The command was cancelled.")
                : await sync(timeout.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (timeout.HasExpired && call.Connection.State == ConnectionState.Open)
        {
            return default;
        }
    }
}
