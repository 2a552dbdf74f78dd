using System.Data;
using System.Data.Common;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider.Caching;

/// <summary>
/// The lifecycle of one index's cache: loads an instance in the background, keeps it merged, and replaces it when it is
/// invalidated.
/// </summary>
internal sealed class TableCache : IAsyncDisposable
{
    // Chosen, not measured. A Bounded cache polls twice in its maximum age, within these limits.
    private const double StrictPollMilliseconds = 1000, MinPollMilliseconds = 10, MaxPollMilliseconds = 5000;

    // The delay between loads doubles up to the maximum, until an instance outlasts this many delays. Also chosen.
    private const int BackoffResetFactor = 10;
    private static readonly TimeSpan MinReloadDelay = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan MaxReloadDelay = TimeSpan.FromMinutes(1);

    private readonly CacheLoader _loader;
    private readonly ConnectionLease _lease;
    private readonly MemoryBudgetTracker _memory;
    private readonly ILogger _logger;
    private readonly TimeProvider _timeProvider;
    private readonly SemaphoreSlim _leaseSemaphore = new(1, 1);
    private readonly CancellationTokenSource _disposal = new();
    private readonly Channel<bool> _maintenanceSignal =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private readonly Task _loadLoop;
    private volatile CacheInstance? _instance;
    private volatile CacheStatus _unloadedStatus = new(CacheState.Loading, "the cache is loading");
    private int _loadCount;

    /// <summary>Starts the first load. The cache owns <paramref name="lease"/>.</summary>
    public TableCache(
        CacheLoader loader,
        ConnectionLease lease,
        MemoryBudgetTracker memory,
        ILogger logger,
        TimeProvider timeProvider)
    {
        (_loader, _lease, _memory, _logger, _timeProvider) = (loader, lease, memory, logger, timeProvider);
        Freshness = loader.Freshness;
        _loadLoop = BackgroundTask.Run(() => RunLoadLoopAsync(_disposal.Token));
    }

    public string Name => _loader.IndexName;

    public Freshness Freshness { get; }

    /// <inheritdoc cref="CacheLoader.Index"/>
    public IndexDefinition? Index => _loader.Index;

    /// <summary>True until the first load has resolved <see cref="Name"/> or failed.</summary>
    public bool IsResolvingIndex => Index is null && _unloadedStatus.State == CacheState.Loading;

    /// <summary>Whether the last load exceeded the memory budget.</summary>
    public bool IsOverBudget { get; private set; }

    /// <summary>Null unless the cache can serve queries.</summary>
    public CacheInstance? Instance => _instance is { InvalidationReason: null } instance ? instance : null;

    /// <summary>Why <see cref="Instance"/> is null.</summary>
    public string UnavailableReason => _instance?.InvalidationReason ?? _unloadedStatus.Reason;

    public CacheStatus Status => Instance is { View: var view } instance
        ? new(CacheState.Ready, "the cache follows the table")
        {
            Rows = view.LiveRows,
            Bytes = view.Bytes,
            Age = instance.Age,
            Loads = _loadCount,
        }
        : new(_instance is null ? _unloadedStatus.State : CacheState.Loading, UnavailableReason) { Loads = _loadCount };

    /// <summary>A view as fresh as promised, if one is at hand with no round trip.</summary>
    public TableView? FreshView =>
        Instance is { } instance && instance.IsFresh(Freshness) ? instance.View : null;

    /// <summary>Syncs on a pooled connection. Null means that the database must answer.</summary>
    public async ValueTask<TableView?> SyncAsync(CancellationToken cancellation)
    {
        if (Instance is not { } instance)
        {
            return null;
        }

        long syncNumber = instance.SyncNumber;
        await _leaseSemaphore.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            if (instance.IsSyncedAfter(syncNumber))
            {
                return GetViewAfterSync(instance);
            }

            DbConnection connection = await _lease.TakeAsync(cancellation).ConfigureAwait(false);
            try
            {
                return await SyncAsync(instance, connection, syncNumber, async: true, cancellation)
                    .ConfigureAwait(false);
            }
            finally
            {
                _lease.Return(connection);
            }
        }
        catch (DbException error)
        {
            // An exhausted pool or an unreachable server says nothing against the rows held.
            Log.SyncFailed(_logger, Name, error);
            return null;
        }
        finally
        {
            _leaseSemaphore.Release();
        }
    }

    /// <summary>
    /// Syncs on the given connection, which must be outside a transaction. Null means that the database must answer.
    /// </summary>
    public async ValueTask<TableView?> SyncAsync(
        CacheInstance instance, DbConnection connection, long syncNumber, bool async, CancellationToken cancellation)
    {
        try
        {
            await instance.SyncAsync(connection, syncNumber, async, cancellation).ConfigureAwait(false);
            return GetViewAfterSync(instance);
        }
        catch (DbException error) when (connection.State == ConnectionState.Open)
        {
            // If the connection broke, the caller must get the driver's own error, which retry policies know.
            Log.SyncFailed(_logger, Name, error);
            return null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _disposal.CancelAsync().ConfigureAwait(false);
        await _loadLoop.ConfigureAwait(false);
        _lease.Dispose();
        _disposal.Dispose();
    }

    private TableView? GetViewAfterSync(CacheInstance instance)
    {
        TableView view = instance.View;
        if (instance.InvalidationReason is not null || view.NeedsIndexing || view.NeedsCompacting)
        {
            _maintenanceSignal.Writer.TryWrite(true);
        }

        return instance.InvalidationReason is null ? view : null;
    }

    private async Task RunLoadLoopAsync(CancellationToken stop)
    {
        TimeSpan delay = TimeSpan.Zero;
        for (bool isSourceDisposed = false; !stop.IsCancellationRequested && !isSourceDisposed;)
        {
            try
            {
                await Task.Delay(delay, _timeProvider, stop).ConfigureAwait(false);
                delay = TimeSpan.FromTicks(Math.Clamp(2 * delay.Ticks, MinReloadDelay.Ticks, MaxReloadDelay.Ticks));
                using CacheInstance instance = await _loader.LoadAsync(ReserveBytes, stop).ConfigureAwait(false);
                _loadCount++;
                (int rowCount, long bytes) = (instance.View.Rows, instance.View.Bytes);
                Log.CacheLoaded(_logger, Name, rowCount, bytes);
                (_instance, IsOverBudget) = (instance, false);
                long loadTimestamp = _timeProvider.GetTimestamp();
                await RunPollLoopAsync(instance, stop).ConfigureAwait(false);

                if (_timeProvider.GetElapsedTime(loadTimestamp) > BackoffResetFactor * delay)
                {
                    delay = MinReloadDelay;
                }

                _unloadedStatus =
                    new(CacheState.Loading, $"the cache is reloading, because {instance.InvalidationReason}");
                Log.CacheReloads(_logger, Name, instance.InvalidationReason!);
            }
            catch (Exception error)
            {
                // After any error, queries go to the database and a later load may succeed.
                string reason = stop.IsCancellationRequested ? "the cache was closed" : error.Message;
                if (reason != _unloadedStatus.Reason && !stop.IsCancellationRequested)
                {
                    Exception? unexpected = error is CacheUnavailableException ? null : error;
                    Log.CacheUnavailable(_logger, Name, reason, unexpected);
                }

                isSourceDisposed = error is ObjectDisposedException;
                IsOverBudget = error is CacheUnavailableException { OverBudget: true };
                _unloadedStatus = new(CacheState.Unavailable, reason);
            }

            _instance = null;
            _memory.Release(this);
        }
    }

    private void ReserveBytes(long bytes) => _memory.Reserve(this, bytes);

    /// <summary>
    /// Syncs when no query has, so that a Bounded cache stays fresh and an idle one does not miss pruned log entries.
    /// Returns when <paramref name="instance"/> is invalidated.
    /// </summary>
    private async Task RunPollLoopAsync(CacheInstance instance, CancellationToken stop)
    {
        TimeSpan period = TimeSpan.FromMilliseconds(Freshness.MaxAge == TimeSpan.Zero
            ? StrictPollMilliseconds
            : Math.Clamp(Freshness.MaxAge.TotalMilliseconds / 2, MinPollMilliseconds, MaxPollMilliseconds));
        while (instance.InvalidationReason is null)
        {
            if (instance.Age >= period
                && await SyncAsync(stop).ConfigureAwait(false) is null
                && instance.InvalidationReason is null)
            {
                await Task.Delay(period, _timeProvider, stop).ConfigureAwait(false);
            }

            await instance.MergeAsync(_loader.GetNextFloor(instance.View.Store), stop).ConfigureAwait(false);
            ReserveBytes(instance.View.Bytes);

            TimeSpan remaining = TimeSpan.FromMilliseconds(Math.Max(1, (period - instance.Age).TotalMilliseconds));
            using CancellationTokenSource timeout = new(remaining, _timeProvider);
            using CancellationTokenSource linked = CancellationTokenSource.CreateLinkedTokenSource(stop, timeout.Token);
            Task signal = _maintenanceSignal.Reader.ReadAsync(linked.Token).AsTask();
            await signal.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            stop.ThrowIfCancellationRequested();
        }
    }
}
