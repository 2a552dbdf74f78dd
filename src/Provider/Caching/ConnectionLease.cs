using System.Data;
using System.Data.Common;

namespace TemporalSql.Provider.Caching;

/// <summary>
/// Keeps one pooled connection for a few milliseconds between polls. Each return to the pool costs a
/// session reset, which is more than the poll; and the short term keeps a small pool from starving.
/// </summary>
internal sealed class ConnectionLease : IDisposable
{
    // Chosen, not measured: many polls long on a near server, yet short for whoever waits for the pool.
    private static readonly TimeSpan Term = TimeSpan.FromMilliseconds(20);

    private readonly DbDataSource _source;
    private readonly TimeProvider _timeProvider;
    private readonly ITimer _expiry;
    private DbConnection? _parked;
    private long _takenAt;
    private volatile bool _disposed;

    public ConnectionLease(DbDataSource source, TimeProvider timeProvider)
    {
        (_source, _timeProvider) = (source, timeProvider);

        // A timer would otherwise keep its creator's TransactionScope alive.
        using AsyncFlowControl flow = ExecutionContext.SuppressFlow();
        _expiry = timeProvider.CreateTimer(_ => Release(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    /// <summary>One caller at a time, who must hand the connection to <see cref="Return"/>.</summary>
    public async ValueTask<DbConnection> TakeAsync(CancellationToken cancellation)
    {
        if (Interlocked.Exchange(ref _parked, null) is { } parked)
        {
            return parked;
        }

        DbConnection connection = await _source.OpenConnectionAsync(cancellation).ConfigureAwait(false);
        _takenAt = _timeProvider.GetTimestamp();
        _expiry.Change(2 * Term, Timeout.InfiniteTimeSpan);
        return connection;
    }

    public void Return(DbConnection connection)
    {
        // Parked before the term is checked, so that the timer cannot fire in between and miss it.
        Interlocked.Exchange(ref _parked, connection);
        if (connection.State != ConnectionState.Open || _timeProvider.GetElapsedTime(_takenAt) > Term || _disposed)
        {
            Release();
        }
    }

    public void Dispose()
    {
        // The timer is stopped, not disposed: a query may still be syncing a cache that was just evicted.
        _disposed = true;
        _expiry.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        Release();
    }

    private void Release() => Interlocked.Exchange(ref _parked, null)?.Dispose();
}
