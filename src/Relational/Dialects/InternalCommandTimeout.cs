namespace TemporalSql.Relational.Dialects;

/// <summary>
/// Cancels an internal command that precedes the application's, and that the driver's timeout and Cancel do not reach.
/// It expires after half of the command timeout, so that the application's statement can still run.
/// </summary>
internal sealed class InternalCommandTimeout : IDisposable
{
    private readonly CancellationTokenSource _source;
    private readonly CancellationToken _callerToken;
    private volatile bool _isCancelled;

    public InternalCommandTimeout(DriverCall call, CancellationToken cancellation)
    {
        (_source, _callerToken) = (CancellationTokenSource.CreateLinkedTokenSource(cancellation), cancellation);
        Token = _source.Token;
        int halfInMilliseconds = (int)Math.Min(int.MaxValue, call.Timeout * 1000L / 2);
        _source.CancelAfter(call.Timeout == 0 ? Timeout.Infinite : halfInMilliseconds);
    }

    public CancellationToken Token { get; }

    /// <summary>True if the timeout elapsed, and the application did not cancel.</summary>
    public bool HasExpired =>
        Token.IsCancellationRequested && !_isCancelled && !_callerToken.IsCancellationRequested;

    /// <summary>May be called from any thread, at any time.</summary>
    public void Cancel()
    {
        _isCancelled = true;
        try
        {
            _source.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // The internal command has completed.
        }
    }

    public void Dispose() => _source.Dispose();
}
