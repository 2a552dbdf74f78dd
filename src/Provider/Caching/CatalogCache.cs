using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Provider.Caching;

/// <summary>The current snapshot of one session context, and the names that it must resolve. Thread-safe.</summary>
/// <remarks>A null <c>context</c> is that of the data source's own connections.</remarks>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore's wait handle is never created.")]
internal sealed class CatalogCache(
    SessionContext? context,
    DbDataSource source,
    IStatementDialect dialect,
    IndexHealthMonitor health,
    TimeProvider timeProvider)
{
    // Bounds memory if an application generates table names. Names in use are requested again.
    private const int MaxNameCount = 4096;

    // How soon a change by another client is detected.
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromSeconds(30);

    // The least time between refreshes that invalidation triggers.
    private static readonly TimeSpan MinRefreshInterval = TimeSpan.FromMilliseconds(250);

    private readonly Lock _lock = new();

    // Acquired only while holding a connection. The opposite order would deadlock on a pool of one.
    private readonly SemaphoreSlim _readSemaphore = new(1, 1);
    private readonly HashSet<RelationName> _relations = [];

    // The value is true once the name has been looked up.
    private readonly Dictionary<RelationName, bool> _functions = [];
    private volatile CatalogSnapshot _snapshot = CatalogSnapshot.Empty;
    private volatile bool _hasNewNames;
    private volatile bool _isInvalidated;
    private long _refreshTimestamp = timeProvider.GetTimestamp();

    public bool HasNewNames => _hasNewNames;

    public CatalogSnapshot Snapshot => _snapshot;

    public bool IsReadDue => _hasNewNames || IsRefreshDue;

    public bool IsRefreshDue => timeProvider.GetElapsedTime(Volatile.Read(ref _refreshTimestamp))
        >= (_isInvalidated ? MinRefreshInterval : RefreshInterval);

    public void Invalidate() => _isInvalidated = true;

    /// <summary>Registers names for the next read. Returns true if all of them have been looked up already.</summary>
    public bool AddNames(IEnumerable<RelationName> relations, IEnumerable<RelationName> functions)
    {
        lock (_lock)
        {
            if (_relations.Count + _functions.Count > MaxNameCount)
            {
                _relations.Clear();
                _functions.Clear();
                Invalidate();
            }

            bool areResolved = true;
            foreach (RelationName name in relations)
            {
                _hasNewNames |= _relations.Add(name);
                areResolved &= _snapshot.IsResolved(name);
            }

            foreach (RelationName name in functions)
            {
                _hasNewNames |= _functions.TryAdd(name, false);
                areResolved &= _functions[name];
            }

            return areResolved;
        }
    }

    /// <summary>Reads the new names, or with <paramref name="isRefresh"/> checks all names for changes.</summary>
    /// <param name="connection">
    /// A connection outside a transaction. If null, a pooled connection is taken and released for each partial read.
    /// </param>
    /// <param name="isRefresh">Whether names that are resolved already are checked too.</param>
    /// <param name="cancellation">Cancels the read.</param>
    public async Task ReadAsync(DbConnection? connection, bool isRefresh, CancellationToken cancellation)
    {
        long startTimestamp = timeProvider.GetTimestamp();

        // Reset first, so that a failed read is retried after the refresh interval and not by every statement.
        _hasNewNames = false;
        if (isRefresh)
        {
            _isInvalidated = false;
            Volatile.Write(ref _refreshTimestamp, startTimestamp);
        }

        for (bool isComplete = false; !isComplete;)
        {
            using DbConnection? pooled = connection is null
                ? await source.OpenConnectionAsync(cancellation).ConfigureAwait(false)
                : null;
            await _readSemaphore.WaitAsync(cancellation).ConfigureAwait(false);
            try
            {
                CatalogRequest request = CreateRequest(isRefresh, startTimestamp);
                isComplete = await ExecuteRequestAsync(connection ?? pooled!, request, cancellation)
                    .ConfigureAwait(false);
            }
            finally
            {
                _readSemaphore.Release();
            }
        }
    }

    private CatalogRequest CreateRequest(bool isRefresh, long startTimestamp)
    {
        lock (_lock)
        {
            return new(
                _relations.Where(name => isRefresh || !_snapshot.IsResolved(name)).ToHashSet(),
                _functions.Where(pair => isRefresh || !pair.Value).Select(pair => pair.Key).ToHashSet(),
                _snapshot)
            {
                Context = context,
                IsRefresh = isRefresh,
                TimeProvider = timeProvider,
                StartTimestamp = startTimestamp,
            };
        }
    }

    private async Task<bool> ExecuteRequestAsync(
        DbConnection connection, CatalogRequest request, CancellationToken cancellation)
    {
        if (request is { IsRefresh: false, Relations.Count: 0, Functions.Count: 0 })
        {
            return true;
        }

        CatalogResult result;
        try
        {
            result = await dialect.ReadCatalogAsync(connection, request, cancellation).ConfigureAwait(false);
        }
        catch (NewerFormatException error)
        {
            result = new([]) { UnsupportedReason = error.Message };
        }

        lock (_lock)
        {
            // An unsupported format invalidates the entries that were not requested too.
            _snapshot = _snapshot.Apply(
                result.UnsupportedReason is null ? request : request with { IsRefresh = true }, result);
            foreach (RelationName name in request.Functions)
            {
                _functions[name] = true;
            }
        }

        foreach (IndexedTable table in result.Entries.SelectMany(entry => entry.TemporalIndexes))
        {
            health.LogSideTableState(table.Index);
        }

        return result.IsComplete;
    }
}
