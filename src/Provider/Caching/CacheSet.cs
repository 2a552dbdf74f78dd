using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Provider.Caching;

/// <summary>
/// A data source's caches: the configured ones, which are never evicted, and with a memory budget those admitted by
/// use. An index's usage score is its count of cacheable queries, halved at every sweep.
/// </summary>
internal sealed class CacheSet : IAsyncDisposable
{
    // Chosen, not measured: an occasional query loads no table, and a newly admitted one outlasts five idle sweeps.
    private const int AdmissionScore = 20;
    private const double EvictionScore = 0.5;

    private readonly Func<string, CacheOptions, TableCache> _createCache;
    private readonly ILogger _logger;
    private readonly Dictionary<string, TableCache> _configured;
    private readonly ConcurrentDictionary<(string Schema, string Name), CacheUsage> _usage = new();
    private readonly Lock _admissionLock = new();
    private readonly PeriodicTimer? _sweepTimer;
    private readonly Task _sweepLoop = Task.CompletedTask;
    private bool _isDisposed;

    /// <param name="configured">The options of each configured cache, by index name.</param>
    /// <param name="sweepPeriod">How often usage scores decay; null to admit no index by use.</param>
    /// <param name="createCache">Creates the cache of an index name, and starts loading it.</param>
    /// <param name="logger">Receives admissions and evictions.</param>
    /// <param name="timeProvider">The clock of the sweeps.</param>
    public CacheSet(
        IReadOnlyDictionary<string, CacheOptions> configured,
        TimeSpan? sweepPeriod,
        Func<string, CacheOptions, TableCache> createCache,
        ILogger logger,
        TimeProvider timeProvider)
    {
        (_createCache, _logger) = (createCache, logger);
        _configured = configured.ToDictionary(entry => entry.Key, entry => createCache(entry.Key, entry.Value));
        if (sweepPeriod is { } period)
        {
            _sweepTimer = new PeriodicTimer(period, timeProvider);
            _sweepLoop = BackgroundTask.Run(RunSweepLoopAsync);
        }
    }

    public IEnumerable<TableCache> All =>
        _configured.Values.Concat(_usage.Values.Select(usage => usage.Cache).OfType<TableCache>());

    public bool AdmitsByUse => _sweepTimer is not null;

    public TableCache? FindConfigured(string name) => _configured.GetValueOrDefault(name);

    public TableCache? Find(string name) => FindConfigured(name)
        ?? _usage.FirstOrDefault(entry => entry.Key.Name == name && entry.Value.Cache is not null).Value?.Cache;

    public TableCache? Find(IndexDefinition index) =>
        FindConfigured(index) ?? _usage.GetValueOrDefault((index.Schema, index.Name))?.Cache;

    /// <summary>Counts a cacheable query, and admits the index once it reaches the admission score.</summary>
    public void RecordUse(IndexDefinition index)
    {
        if (!AdmitsByUse || index.CacheObstacle is not null || FindConfigured(index) is not null)
        {
            return;
        }

        CacheUsage usage = _usage.GetOrAdd((index.Schema, index.Name), static _ => new CacheUsage());
        if (Interlocked.Increment(ref usage.QueryCount) + usage.Score >= AdmissionScore
            && usage is { Cache: null, IsAdmissionDeferred: false })
        {
            lock (_admissionLock)
            {
                // A configured name that is still unresolved may denote this index.
                if (usage.Cache is null && !_isDisposed && !_configured.Values.Any(cache => cache.IsResolvingIndex))
                {
                    Log.Admission(_logger, index.Name, "admitted by use");
                    usage.Cache = _createCache(index.QualifiedName, new CacheOptions());
                }
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        lock (_admissionLock)
        {
            _isDisposed = true;
        }

        _sweepTimer?.Dispose();
        await _sweepLoop.ConfigureAwait(false);
        foreach (TableCache cache in All)
        {
            await cache.DisposeAsync().ConfigureAwait(false);
        }
    }

    /// <summary>
    /// True if <paramref name="resident"/> has less than half the usage of <paramref name="candidate"/>. The factor
    /// prevents thrashing.
    /// </summary>
    private static bool ShouldEvict(CacheUsage resident, CacheUsage candidate) =>
        resident.Cache?.Instance is not null && resident.Score < candidate.Score / 2;

    private TableCache? FindConfigured(IndexDefinition index)
    {
        // Until a cache has resolved its index, only its configured name can be compared.
        foreach (TableCache cache in _configured.Values)
        {
            bool isForIndex = cache.Index is { } resolved
                ? (resolved.Schema, resolved.Name) == (index.Schema, index.Name)
                : cache.Name == index.Name;
            if (isForIndex)
            {
                return cache;
            }
        }

        return null;
    }

    private async Task RunSweepLoopAsync()
    {
        while (await _sweepTimer!.WaitForNextTickAsync().ConfigureAwait(false))
        {
            foreach (CacheUsage usage in _usage.Values)
            {
                usage.Score = usage.Score / 2 + Interlocked.Exchange(ref usage.QueryCount, 0);
                usage.IsAdmissionDeferred = false;
            }

            CacheUsage[] admitted =
                [.. _usage.Values.Where(usage => usage.Cache is not null).OrderBy(usage => usage.Score)];
            foreach (CacheUsage unused in admitted.Where(usage => usage.Score < EvictionScore))
            {
                await EvictAsync(unused, "evicted, having cooled").ConfigureAwait(false);
            }

            if (admitted.LastOrDefault(usage => usage.Cache is { IsOverBudget: true }) is { } candidate
                && admitted.FirstOrDefault(usage => ShouldEvict(usage, candidate)) is { } resident)
            {
                resident.IsAdmissionDeferred = true;
                await EvictAsync(resident, "evicted for a hotter table").ConfigureAwait(false);
                await EvictAsync(candidate, "to be loaded again").ConfigureAwait(false);
            }
        }
    }

    private async Task EvictAsync(CacheUsage usage, string description)
    {
        TableCache cache = usage.Cache!;
        Log.Admission(_logger, cache.Name, description);
        await cache.DisposeAsync().ConfigureAwait(false);
        usage.Cache = null;
    }

    private sealed class CacheUsage
    {
        // Since the last sweep.
        public long QueryCount;
        public double Score;
        public volatile TableCache? Cache;

        // Set for one sweep after an eviction, so that the other table reserves the freed memory first.
        public volatile bool IsAdmissionDeferred;
    }
}
