using System.Collections.Concurrent;
using System.Data.Common;
using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Provider.Caching;

/// <summary>
/// Keeps a <see cref="CatalogSnapshot"/> for each session context. Snapshots are read in the background, one at a time,
/// when a statement brings a new name or a refresh is due. Thread-safe.
/// </summary>
internal sealed class CatalogMonitor(
    DbDataSource source, IStatementDialect dialect, IndexHealthMonitor health, TimeProvider timeProvider)
    : IAsyncDisposable
{
    // Up to twice this many contexts are kept, the least recently used being evicted.
    private const int ContextsPerGeneration = 256;

    // The longest wait for a background read, which may itself be waiting for the caller's connection.
    private static readonly TimeSpan BackgroundReadTimeout = TimeSpan.FromMilliseconds(100);

    // The same limit for Explain, which can afford to wait longer than a statement.
    private static readonly TimeSpan DefaultContextReadTimeout = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _disposal = new();
    private readonly CatalogCache _default = new(null, source, dialect, health, timeProvider);
    private readonly LruCache<SessionContext, CatalogCache> _contexts = new(ContextsPerGeneration);
    private readonly ConcurrentDictionary<CatalogCache, bool> _queued = [];
    private readonly Lock _lock = new();
    private Task _backgroundReads = Task.CompletedTask;

    /// <inheritdoc cref="CatalogResult.UnsupportedReason"/>
    public string? UnsupportedReason => _default.Snapshot.UnsupportedReason;

    /// <summary>Starts a read before the first statement, if a logger will report its result.</summary>
    public void Start()
    {
        if (health.IsEnabled)
        {
            ScheduleRead(_default, forceRefresh: true);
        }
    }

    /// <summary>Returns the current snapshot, and starts a background read if one is due.</summary>
    /// <param name="context">Null for the context of the data source's own connections.</param>
    public CatalogSnapshot GetSnapshot(SessionContext? context)
    {
        CatalogCache cache = GetCache(context);
        ScheduleReadIfDue(cache);
        return cache.Snapshot;
    }

    /// <summary>Has a background read resolve the names that are new.</summary>
    public void AddNames(
        IEnumerable<RelationName> relations, IEnumerable<RelationName> functions, SessionContext? context)
    {
        CatalogCache cache = GetCache(context);
        cache.AddNames(relations, functions);
        ScheduleReadIfDue(cache);
    }

    /// <summary>Makes the next statement of each context start a refresh.</summary>
    public void Invalidate()
    {
        foreach (CatalogCache cache in _contexts.Values.Append(_default))
        {
            cache.Invalidate();
        }
    }

    /// <summary>
    /// Returns a snapshot in which the names are resolved, and does no I/O if they are already. A failed read is
    /// logged, and leaves them unresolved. So may a call inside a transaction, which an error would abort and whose
    /// uncommitted DDL must not be cached: it waits briefly for a background read instead.
    /// </summary>
    /// <param name="relations">The relation names of a statement.</param>
    /// <param name="functions">Its function names.</param>
    /// <param name="connection">The statement's open connection.</param>
    /// <param name="context">The context of that connection; null if it is as the data source opened it.</param>
    /// <param name="async">False to finish before returning.</param>
    /// <param name="cancellation">Cancels the wait.</param>
    public async ValueTask<CatalogSnapshot> ResolveNamesAsync(
        IEnumerable<RelationName> relations,
        IEnumerable<RelationName> functions,
        DbConnection connection,
        SessionContext? context,
        bool async,
        CancellationToken cancellation)
    {
        CatalogCache cache = GetCache(context);
        if (!cache.AddNames(relations, functions))
        {
            Task read = dialect.GetTransactionState(connection) == TransactionState.None
                ? TryReadAsync(cache, connection, isRefresh: false, cancellation)
                : Task.WhenAny(ScheduleRead(cache), Task.Delay(BackgroundReadTimeout, timeProvider, cancellation));
            if (!async)
            {
                read.GetAwaiter().GetResult();
            }

            await read.ConfigureAwait(false);
        }

        return cache.Snapshot;
    }

    /// <summary>Refreshes a snapshot and adds names to it. Errors propagate.</summary>
    /// <param name="names">The relation names to add.</param>
    /// <param name="functions">The function names to add.</param>
    /// <param name="connection">Has the given context and is outside a transaction; null for a pooled one.</param>
    /// <param name="context">Null for the context of the data source's own connections.</param>
    /// <param name="cancellation">Cancels the read.</param>
    public async Task RefreshAsync(
        IEnumerable<RelationName> names,
        IEnumerable<RelationName> functions,
        DbConnection? connection = null,
        SessionContext? context = null,
        CancellationToken cancellation = default)
    {
        // Statements are bound to the default snapshot first, and it tells whether the context is the default one.
        RelationName[] relations = [.. names];
        if (GetCache(context) != _default && !_default.AddNames(relations, functions))
        {
            Task timeout = Task.Delay(DefaultContextReadTimeout, timeProvider, cancellation);
            await Task.WhenAny(ScheduleRead(_default), timeout).ConfigureAwait(false);
        }

        CatalogCache cache = GetCache(context);
        cache.AddNames(relations, functions);
        Task read = connection is null
            ? BackgroundTask.Run(() => ReadAsync(cache, null, isRefresh: true, cancellation))
            : ReadAsync(cache, connection, isRefresh: true, cancellation);
        await read.ConfigureAwait(false);
    }

    public async ValueTask DisposeAsync()
    {
        await _disposal.CancelAsync().ConfigureAwait(false);
        await _backgroundReads.ConfigureAwait(false);
    }

    private CatalogCache GetCache(SessionContext? context) =>
        context is null || context == _default.Snapshot.Context
            ? _default
            : _contexts.GetOrAdd(context, key => new(key, source, dialect, health, timeProvider));

    private void ScheduleReadIfDue(CatalogCache cache)
    {
        if (cache.IsReadDue && !_queued.ContainsKey(cache))
        {
            ScheduleRead(cache);
        }
    }

    /// <summary>Returns a task that completes when the queued reads have. It never fails.</summary>
    private Task ScheduleRead(CatalogCache cache, bool forceRefresh = false)
    {
        lock (_lock)
        {
            if (!_disposal.IsCancellationRequested && _queued.TryAdd(cache, true))
            {
                Task predecessor = _backgroundReads;
                _backgroundReads = BackgroundTask.Run(() => ReadInBackgroundAsync(predecessor, cache, forceRefresh));
            }

            return _backgroundReads;
        }
    }

    private async Task ReadInBackgroundAsync(Task predecessor, CatalogCache cache, bool forceRefresh)
    {
        await predecessor.ConfigureAwait(false);
        try
        {
            bool isRefresh = forceRefresh || cache.IsRefreshDue;
            await TryReadAsync(cache, null, isRefresh, _disposal.Token).ConfigureAwait(false);
            await health.InspectIndexesAsync(cache.Snapshot.TemporalIndexes, _disposal.Token).ConfigureAwait(false);
        }
        catch (Exception) when (_disposal.IsCancellationRequested)
        {
            // The data source is being disposed.
        }
        catch (Exception error)
        {
            health.LogUnavailable($"its temporal indexes could not be inspected. {error.Message}", error);
        }

        // A name that arrived during the read is looked up at once, since its statement may not run again soon.
        _queued.TryRemove(cache, out _);
        if (cache.HasNewNames)
        {
            _ = ScheduleRead(cache);
        }
    }

    private async Task TryReadAsync(
        CatalogCache cache, DbConnection? connection, bool isRefresh, CancellationToken cancellation)
    {
        try
        {
            await ReadAsync(cache, connection, isRefresh, cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            // No statement may fail because of a catalog read.
            health.LogUnavailable($"its temporal indexes could not be listed. {error.Message}", error);
        }
    }

    private async Task ReadAsync(
        CatalogCache cache, DbConnection? connection, bool isRefresh, CancellationToken cancellation)
    {
        await cache.ReadAsync(connection, isRefresh, cancellation).ConfigureAwait(false);
        if (cache.Snapshot.UnsupportedReason is { } reason)
        {
            health.LogUnavailable(reason, null);
        }
        else if (isRefresh && cache == _default && health.IsEnabled)
        {
            using DbConnection? pooled = connection is null
                ? await source.OpenConnectionAsync(cancellation).ConfigureAwait(false)
                : null;
            await health.LogIndexesAsync(connection ?? pooled!, cancellation).ConfigureAwait(false);
        }
    }
}
