using System.Data.Common;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Caching;

/// <summary>Reads one index's table into a new <see cref="CacheInstance"/>, as its cache options specify.</summary>
internal sealed class CacheLoader(
    string indexName,
    CacheOptions options,
    DbDataSource source,
    IDialect dialect,
    IndexHealthMonitor health,
    WriteClock writeClock,
    TimeProvider timeProvider)
{
    // The minimum that indexing a row adds to its columns: its HINT entry and its key slot.
    private const int IndexBytesPerRow = 26;

    // Old rows are removed four times in each recent range, so a cache holds at most a quarter more than requested.
    private const double MaxRetainedRanges = 1.25;

    // Copied, since the application can keep the options and change them.
    private readonly string[] _columns = [.. options.Columns];
    private readonly TimeSpan? _recentRange = options.Recent;
    private volatile IndexDefinition? _index;

    public string IndexName => indexName;

    public Freshness Freshness { get; } = options.Freshness;

    /// <summary>What <see cref="IndexName"/> resolved to in the latest load; null before the first.</summary>
    public IndexDefinition? Index => _index;

    /// <param name="reserveBytes">Receives the size so far. It may throw to abort the load.</param>
    /// <param name="cancellation">Cancels the load.</param>
    /// <exception cref="CacheUnavailableException">The table cannot be cached.</exception>
    public async Task<CacheInstance> LoadAsync(Action<long> reserveBytes, CancellationToken cancellation)
    {
        SyncPoint start = new(0, timeProvider.GetTimestamp(), writeClock.Reading);
        LoadedTable table;
        using (DbConnection connection = await source.OpenConnectionAsync(cancellation).ConfigureAwait(false))
        {
            LoadRequest request = new(
                indexName,
                _columns,
                index => ComputeFloor(_index = index, 1),
                rows => reserveBytes(rows.Bytes + (long)IndexBytesPerRow * rows.Count));
            table = await dialect.LoadAsync(connection, request, cancellation).ConfigureAwait(false);
        }

        health.LogSideTableState(table.Index);
        TableView view = TableView.Of(new RowStore(table.Index, table.Rows, table.Floor));
        reserveBytes(view.Bytes);
        return new(view, table.Feed, writeClock, timeProvider, start);
    }

    /// <summary>The least end to retain. It follows the clock in steps, since each step rebuilds the cache.</summary>
    public long GetNextFloor(RowStore store) =>
        store.Floor < ComputeFloor(store.Index, MaxRetainedRanges) ? ComputeFloor(store.Index, 1) : store.Floor;

    /// <summary>The ordinal of the instant <paramref name="rangeCount"/> recent ranges ago.</summary>
    private long ComputeFloor(IndexDefinition index, double rangeCount)
    {
        if (_recentRange is not TimeSpan range)
        {
            return long.MinValue;
        }

        long ticks = (long)Math.Min(rangeCount * range.Ticks, DateTime.MaxValue.Ticks);
        DateTime instant = new(Math.Max(TimeSpan.TicksPerDay, timeProvider.GetUtcNow().UtcTicks - ticks));
        return Ordinals.TryEncodeTruncated(instant, index.Start.Kind) ?? throw new CacheUnavailableException(
            $"column \"{index.Start.Name}\" is {index.Start.TypeName}, which has no recent range. "
            + "Leave out CacheOptions.Recent.");
    }
}
