namespace TemporalSql.Provider.Management;

/// <summary>
/// Repeats an operation that failed on <see cref="LockTimeout"/>. Other sessions queue behind a pending lock request,
/// so each attempt waits briefly, releases all of its locks, and lets the queue drain before the next one.
/// </summary>
internal sealed record LockRetryPolicy
{
    /// <summary>
    /// The lock timeout of one attempt. It is well below PostgreSQL's default deadlock_timeout of one second, so in a
    /// deadlock this attempt fails before the server can abort the application's transaction.
    /// </summary>
    public const int LockTimeoutMilliseconds = 200;

    /// <inheritdoc cref="LockTimeoutMilliseconds"/>
    public static readonly TimeSpan LockTimeout = TimeSpan.FromMilliseconds(LockTimeoutMilliseconds);

    /// <summary>For DDL. Blocked writers get more than twice <see cref="LockTimeout"/> to catch up.</summary>
    public static readonly LockRetryPolicy ForDdl = new() { RetryDelay = TimeSpan.FromMilliseconds(500) };

    /// <summary>For reads, whose shared lock requests block only DDL.</summary>
    public static readonly LockRetryPolicy ForReads = new() { RetryDelay = LockTimeout };

    public required TimeSpan RetryDelay { get; init; }

    /// <summary>The total time after which a lock failure is rethrown; null for no limit.</summary>
    public TimeSpan? Timeout { get; init; }

    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>Called before each delay.</summary>
    public Action? OnRetry { get; init; }

    /// <summary>Runs <paramref name="attempt"/> until it succeeds or fails with other than a lock failure.</summary>
    public async Task<T> ExecuteAsync<T>(
        Func<Task<T>> attempt, Func<Exception, bool> isLockFailure, CancellationToken cancellation)
    {
        long startTimestamp = TimeProvider.GetTimestamp();
        while (true)
        {
            try
            {
                return await attempt().ConfigureAwait(false);
            }
            catch (Exception error)
            {
                // Not an exception filter: isLockFailure may inspect the connection after the attempt's rollback.
                if (!isLockFailure(error) || TimeProvider.GetElapsedTime(startTimestamp) >= Timeout)
                {
                    throw;
                }
            }

            OnRetry?.Invoke();
            await Task.Delay(RetryDelay, TimeProvider, cancellation).ConfigureAwait(false);
        }
    }

    /// <inheritdoc cref="ExecuteAsync{T}"/>
    public Task ExecuteAsync(Func<Task> attempt, Func<Exception, bool> isLockFailure, CancellationToken cancellation) =>
        ExecuteAsync(
            async () =>
            {
                await attempt().ConfigureAwait(false);
                return true;
            },
            isLockFailure,
            cancellation);
}
