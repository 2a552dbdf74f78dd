using System.Collections.Concurrent;
using System.Data.Common;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Execution;
using TemporalSql.Provider.Management;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider;

/// <summary>
/// The composition root of one data source: it constructs the services that its connections and queries share, and
/// disposes them. Only entry points reference it; each service receives its dependencies in its constructor.
/// </summary>
internal sealed class Engine : IAsyncDisposable
{
    // Without a MemoryBudget, caches may use the process's available memory divided by this.
    private const int DefaultBudgetDivisor = 4;

    private readonly ConcurrentDictionary<string, TypedQueryExecutor> _executors = new(StringComparer.Ordinal);
    private readonly ConditionalWeakTable<DbConnection, TemporalConnection> _externalConnections = [];
    private readonly Func<DbConnection, Session, TemporalConnection> _createWrapper;
    private readonly Func<string, TypedQueryExecutor> _createExecutor;
    private readonly WriteClock _writeClock;
    private readonly Telemetry _telemetry;
    private int _isDisposed;

    public Engine(
        DbDataSource source,
        IDialect dialect,
        TemporalSqlOptions options,
        Func<DbConnection, Session, TemporalConnection> createWrapper)
    {
        (Source, Dialect, TimeProvider, _createWrapper) = (source, dialect, options.TimeProvider, createWrapper);
        DatabaseAddress = dialect.Statements.GetDatabaseAddress(source.ConnectionString);
        Logger = (options.LoggerFactory ?? NullLoggerFactory.Instance).CreateLogger(Log.Category);
        _writeClock = WriteClock.GetOrCreate(source);

        IndexHealthMonitor health = new(source, dialect, DatabaseAddress, Logger);
        Caches = CreateCaches(options, health);
        Catalog = new(source, dialect.Statements, health, TimeProvider);
        _telemetry = new(DatabaseAddress, Caches);
        _createExecutor = name => new(name, source, dialect, Caches, health, _telemetry);

        PlanningPolicy policy = options.Shadow ? PlanningPolicy.FirstRewrite
            : options.AlwaysRewrite ? PlanningPolicy.EveryRewrite
            : PlanningPolicy.Fastest;
        StatementPlanner planner = new(dialect.Statements, Catalog, Caches, policy, TimeProvider);
        Router = new(dialect.Statements, planner, Catalog, _telemetry, Logger, TimeProvider, options.OnDifference);
        _ = BackgroundTask.Run(() => Task.Run(Router.Statements.WarmUp));
    }

    public DbDataSource Source { get; }

    /// <summary>The server and database, without credentials.</summary>
    public string DatabaseAddress { get; }

    public IDialect Dialect { get; }

    public TimeProvider TimeProvider { get; }

    public ILogger Logger { get; }

    public CatalogMonitor Catalog { get; }

    public CacheSet Caches { get; }

    public StatementRouter Router { get; }

    public Session CreateSession(DbConnection connection) => new(Router, _writeClock, DatabaseAddress, connection);

    public TemporalConnection Wrap(DbConnection connection) => _createWrapper(connection, CreateSession(connection));

    /// <summary>
    /// Wraps a connection that other code can use directly. A connection has at most one such wrapper, since a wrapper
    /// never unsubscribes from its StateChange event.
    /// </summary>
    public TemporalConnection WrapExternal(DbConnection connection)
    {
        TemporalConnection wrapper = _externalConnections.GetValue(connection, Wrap);
        wrapper.Session.MarkExternal();
        return wrapper;
    }

    public TypedQueryExecutor GetTypedQueryExecutor(string indexName) =>
        _executors.GetOrAdd(indexName, _createExecutor);

    /// <summary>Runs DDL on a pooled connection, and then has the caches and the catalog check for changes.</summary>
    public async Task ManageIndexesAsync(Func<IndexManager, Task> operation, CancellationToken cancellation)
    {
        using DbConnection connection = await Source.OpenConnectionAsync(cancellation).ConfigureAwait(false);
        LockRetryPolicy retryPolicy = LockRetryPolicy.ForDdl with { TimeProvider = TimeProvider };
        await operation(new IndexManager(Dialect.Management, connection, retryPolicy)).ConfigureAwait(false);
        _writeClock.Advance();
        Catalog.Invalidate();
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _isDisposed, 1) == 0)
        {
            _telemetry.Dispose();
            await Catalog.DisposeAsync().ConfigureAwait(false);
            await Caches.DisposeAsync().ConfigureAwait(false);
        }
    }

    private CacheSet CreateCaches(TemporalSqlOptions options, IndexHealthMonitor health)
    {
        MemoryBudgetTracker memory =
            new(options.MemoryBudget ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / DefaultBudgetDivisor);
        TableCache CreateCache(string name, CacheOptions cache) => new(
            new CacheLoader(name, cache, Source, Dialect, health, _writeClock, TimeProvider),
            new ConnectionLease(Source, TimeProvider),
            memory,
            Logger,
            TimeProvider);

        TimeSpan? sweepPeriod = options.MemoryBudget is null ? null : options.SweepPeriod;
        return new(options.Caches, sweepPeriod, CreateCache, Logger, TimeProvider);
    }
}
