using System.Data;
using System.Data.Common;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider.Caching;

/// <summary>
/// One load of a table, synchronised with it until it is invalidated. Readers take <see cref="View"/> without locking;
/// changes and the results of merges are applied under one semaphore, and published by replacing the view.
/// </summary>
internal sealed class CacheInstance(
    TableView view, IChangeFeed feed, WriteClock writeClock, TimeProvider timeProvider, SyncPoint loadedAt)
    : IDisposable
{
    private readonly SemaphoreSlim _semaphore = new(1, 1);
    private volatile TableView _view = view;
    private volatile SyncPoint _lastSync = loadedAt;
    private volatile string? _invalidationReason;
    private volatile bool _canVerifyContext = true;
    private long _syncNumber;

    public TableView View => _view;

    /// <summary>Why this instance cannot serve queries; null while it is valid.</summary>
    public string? InvalidationReason => _invalidationReason;

    public TimeSpan Age => timeProvider.GetElapsedTime(_lastSync.Timestamp);

    /// <summary>The number of the latest sync to start. A caller reads it first; any higher one starts later.</summary>
    public long SyncNumber => Volatile.Read(ref _syncNumber);

    public bool IsSyncedAfter(long syncNumber) => _lastSync.Number > syncNumber;

    public bool IsFresh(Freshness freshness)
    {
        SyncPoint last = _lastSync;
        return freshness.MaxAge > TimeSpan.Zero
            && writeClock.IsQuietSince(last.WriteCount)
            && timeProvider.GetElapsedTime(last.Timestamp) <= freshness.MaxAge;
    }

    /// <summary>Applies the table's changes, unless a sync later than <paramref name="syncNumber"/> has.</summary>
    /// <remarks>
    /// The caller supplies the connection, so the semaphore is never held while waiting for the pool.
    /// </remarks>
    public async ValueTask SyncAsync(
        DbConnection connection, long syncNumber, bool async, CancellationToken cancellation)
    {
        if (IsSyncedAfter(syncNumber))
        {
            return;
        }

        if (async)
        {
            await _semaphore.WaitAsync(cancellation).ConfigureAwait(false);
        }
        else
        {
            _semaphore.Wait(cancellation);
        }

        try
        {
            if (_invalidationReason is null && !IsSyncedAfter(syncNumber))
            {
                await ApplyChangesAsync(connection, async, cancellation).ConfigureAwait(false);
            }
        }
        catch (CacheUnavailableException error)
        {
            _invalidationReason = error.Message;
        }
        finally
        {
            _semaphore.Release();
        }
    }

    /// <summary>
    /// Syncs on a connection that may have another role or search path, if no other sync is running. True proves that
    /// it has the load's context. False implies nothing about the connection or the table.
    /// </summary>
    public async ValueTask<bool> TrySyncAndVerifyContextAsync(
        DbConnection connection, bool async, CancellationToken cancellation)
    {
        if (!_canVerifyContext || !_semaphore.Wait(0, cancellation))
        {
            return false;
        }

        try
        {
            if (_invalidationReason is not null || !feed.ChecksSession)
            {
                return false;
            }

            await ApplyChangesAsync(connection, async, cancellation).ConfigureAwait(false);
            return true;
        }
        catch (Exception error) when (
            error is CacheUnavailableException or DbException && connection.State == ConnectionState.Open)
        {
            // If contexts differ, each further attempt would write an error to the server's log.
            _canVerifyContext = error is not CacheUnavailableException;
            return false;
        }
        finally
        {
            _semaphore.Release();
        }
    }

    /// <summary>
    /// Indexes recent changes, or removes deleted rows and those that end before <paramref name="floor"/>. It runs
    /// concurrently with readers and syncs, but not with itself.
    /// </summary>
    public async Task MergeAsync(long floor, CancellationToken cancellation)
    {
        TableView before = _view;
        bool compact = before.NeedsCompacting || floor > before.Store.Floor;
        if (!compact && !before.NeedsIndexing)
        {
            return;
        }

        TableView merged = compact
            ? TableView.Of(before.Store.Compact(before.Rows, before.Tombstones, floor))
            : before.Indexed();
        await _semaphore.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            if (_invalidationReason is not null)
            {
                return;
            }

            if (merged.Store != before.Store)
            {
                merged.Store.CatchUp(before.Store, before.Rows, before.Tombstones);
            }

            _view = merged.Latest();
        }
        finally
        {
            _semaphore.Release();
        }
    }

    /// <summary>
    /// Invalidates the instance. The semaphore is not disposed: it has no handle, and may still have waiters.
    /// </summary>
    public void Dispose() => _invalidationReason ??= "it was unloaded";

    /// <summary>Requires the semaphore.</summary>
    private async ValueTask ApplyChangesAsync(DbConnection connection, bool async, CancellationToken cancellation)
    {
        SyncPoint syncPoint =
            new(Interlocked.Increment(ref _syncNumber), timeProvider.GetTimestamp(), writeClock.Reading);
        if (syncPoint.WriteCount != _lastSync.WriteCount)
        {
            feed.RecordWrite();
        }

        ChangeBatch? batch = await feed.ReadAsync(connection, async, cancellation).ConfigureAwait(false);
        try
        {
            if (batch is not null)
            {
                _view.Store.Apply(batch);
                _view = _view.Latest();
            }

            _lastSync = syncPoint;
        }
        catch (Exception error)
        {
            // The feed has advanced, so a partly applied batch cannot be read again.
            _invalidationReason = error.Message;
        }
    }
}

/// <summary>The instant just before a successful load or sync.</summary>
/// <param name="Number">The sync's sequence number; 0 for the load.</param>
/// <param name="Timestamp">From the <see cref="TimeProvider"/>.</param>
/// <param name="WriteCount">The <see cref="WriteClock.Reading"/>.</param>
internal sealed record SyncPoint(long Number, long Timestamp, long WriteCount);
