using System.Data.Common;
using TemporalSql.Provider;
using TemporalSql.Provider.Caching;
using TemporalSql.Relational.Dialects;

namespace TemporalSql;

/// <summary>
/// A data source that knows the database's temporal indexes and holds their caches. Create one with
/// <c>WithTemporalSql</c> and share it. It is thread-safe, and disposing it disposes the data source it wraps.
/// </summary>
public sealed class TemporalDataSource : DbDataSource
{
    // Reading a cache's status takes no round trip, so a waiter can look often.
    private static readonly TimeSpan StatusPollInterval = TimeSpan.FromMilliseconds(10);

    internal TemporalDataSource(Engine engine)
    {
        Engine = engine;
        engine.Catalog.Start();
    }

    /// <summary>The driver's data source. To a Bounded cache, writes made through it are another client's.</summary>
    public DbDataSource Inner => Engine.Source;

    /// <inheritdoc />
    public override string ConnectionString => Inner.ConnectionString;

    internal Engine Engine { get; }

    /// <summary>Names an index to query. It is looked up at the first query.</summary>
    /// <typeparam name="T">
    /// The type of window bounds: <see cref="DateTime"/> or <see cref="DateTimeOffset"/> for timestamps,
    /// <see cref="DateOnly"/> for dates, <see cref="TimeOnly"/> or <see cref="TimeSpan"/> for times of day,
    /// <see cref="short"/>, <see cref="int"/> or <see cref="long"/> for integers, <see cref="IPBound"/> for addresses,
    /// <see cref="double"/> or <see cref="decimal"/> for floating-point or numeric bounds.
    /// </typeparam>
    /// <param name="name">The name that <c>create_index</c> returned, or <c>schema.name</c>.</param>
    public TemporalIndex<T> Index<T>(string name)
        where T : struct, IComparable<T>
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        return new TemporalIndex<T>(Engine.GetTypedQueryExecutor(name), null);
    }

    /// <summary>Wraps a connection that was created elsewhere, so that it shares this data source's caches.</summary>
    /// <param name="connection">
    /// The driver's connection to the same server and database. Disposing the result disposes it.
    /// </param>
    /// <exception cref="ArgumentException">It leads to another server or database.</exception>
    public TemporalConnection Wrap(DbConnection connection)
    {
        ArgumentNullException.ThrowIfNull(connection);
        if (connection is TemporalConnection already)
        {
            return already;
        }

        TemporalConnection wrapper = Engine.WrapExternal(connection);
        if (wrapper.Session.TargetsOtherDatabase)
        {
            string address = Engine.Dialect.Statements.GetDatabaseAddress(connection.ConnectionString);
            throw new ArgumentException(
                $"The connection leads to \"{address}\", and this data source to \"{Engine.DatabaseAddress}\". "
                + "Wrap it with a data source for its own database.",
                nameof(connection));
        }

        return wrapper;
    }

    /// <summary>Tells whether a cache answers, and what it holds.</summary>
    /// <param name="index">A name given to <c>options.Cache</c>, or that of an index admitted by use.</param>
    public CacheStatus GetCacheStatus(string index) => GetCache(index).Status;

    /// <summary>Waits until a cache has loaded. Queries need not wait, since the database answers meanwhile.</summary>
    /// <param name="index">A name given to <c>options.Cache</c>.</param>
    /// <param name="cancellationToken">Stops the wait, not the load.</param>
    /// <exception cref="InvalidOperationException">The table cannot be cached; the message says why.</exception>
    public async Task WaitForCacheAsync(string index, CancellationToken cancellationToken = default)
    {
        TableCache cache = GetCache(index);
        for (CacheStatus status = cache.Status; status.State != CacheState.Ready; status = cache.Status)
        {
            if (status.State == CacheState.Unavailable)
            {
                throw new InvalidOperationException($"Index \"{index}\" is not cached: {status.Reason}");
            }

            await Task.Delay(StatusPollInterval, Engine.TimeProvider, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Installs or refreshes TemporalSql's SQL routines in the database. It is safe to repeat.</summary>
    public Task InstallAsync(CancellationToken cancellationToken = default) =>
        Engine.ManageIndexesAsync(manager => manager.InstallAsync(cancellationToken), cancellationToken);

    /// <summary>
    /// Removes every temporal index and TemporalSql's routines from the database. Tables keep their rows.
    /// </summary>
    public Task UninstallAsync(CancellationToken cancellationToken = default) =>
        Engine.ManageIndexesAsync(manager => manager.UninstallAsync(cancellationToken), cancellationToken);

    /// <summary>
    /// Creates a temporal index while the table's writers carry on, and returns its name. If the build is cut off, the
    /// same call resumes it and <see cref="DropIndexAsync"/> clears it away. On SQL Server the build is one
    /// transaction, and writers wait for it.
    /// </summary>
    /// <param name="table">The table's exact name, or its name as SQL spells it.</param>
    /// <param name="startColumn">Its start column, or its one range column.</param>
    /// <param name="endColumn">
    /// Its end column. Null for a range, or for a start-only index, in which a row holds until the next start of its
    /// partition key.
    /// </param>
    /// <param name="configure">Sets the optional arguments.</param>
    /// <param name="cancellationToken">Cuts the build off.</param>
    public async Task<string> CreateIndexAsync(
        string table,
        string startColumn,
        string? endColumn = null,
        Action<IndexOptions>? configure = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(table);
        ArgumentException.ThrowIfNullOrEmpty(startColumn);
        IndexOptions options = new();
        configure?.Invoke(options);
        IndexArguments index = IndexArguments.Create(table, startColumn, endColumn, options);
        string name = "";
        await Engine.ManageIndexesAsync(
            async manager => name = (await manager.CreateAsync(index, cancellationToken).ConfigureAwait(false)).Name,
            cancellationToken).ConfigureAwait(false);
        return name;
    }

    /// <summary>
    /// Samples the table and builds an index anew beside the old one, which answers until then. An unfinished build is
    /// resumed.
    /// </summary>
    public Task RebuildIndexAsync(
        string name, IndexLayout layout = IndexLayout.Auto, CancellationToken cancellationToken = default) =>
        Engine.ManageIndexesAsync(
            manager => manager.RebuildAsync(name, IndexArguments.FormatLayout(layout), cancellationToken),
            cancellationToken);

    /// <summary>
    /// Removes an index with its functions, side tables and tracking. The table's rows are untouched.
    /// </summary>
    public Task DropIndexAsync(string name, CancellationToken cancellationToken = default) =>
        Engine.ManageIndexesAsync(manager => manager.DropAsync(name, cancellationToken), cancellationToken);

    /// <inheritdoc />
    protected override DbConnection CreateDbConnection() => Engine.Wrap(Inner.CreateConnection());

    /// <inheritdoc />
    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            Engine.DisposeAsync().AsTask().GetAwaiter().GetResult();
            Inner.Dispose();
        }

        base.Dispose(disposing);
    }

    /// <inheritdoc />
    protected override async ValueTask DisposeAsyncCore()
    {
        await Engine.DisposeAsync().ConfigureAwait(false);
        await Inner.DisposeAsync().ConfigureAwait(false);
        await base.DisposeAsyncCore().ConfigureAwait(false);
    }

    private TableCache GetCache(string index) => Engine.Caches.Find(index)
        ?? throw new ArgumentException(
            $"Index \"{index}\" has no cache. Add options.Cache(\"{index}\") to WithTemporalSql.", nameof(index));
}
