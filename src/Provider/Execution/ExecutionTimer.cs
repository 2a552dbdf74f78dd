namespace TemporalSql.Provider.Execution;

/// <summary>
/// Times one run of a statement: the calls in which the application waits for the server, and not what it does with
/// the rows in between.
/// </summary>
/// <param name="timeProvider">The clock.</param>
/// <param name="onFinished">Given the microseconds, once.</param>
internal sealed class ExecutionTimer(TimeProvider timeProvider, Action<double> onFinished)
{
    // A run that fails says nothing of its strategy, unless it took this long to: then it may have timed out.
    private static readonly TimeSpan MinFailureTime = TimeSpan.FromMilliseconds(100);

    private long _ticks;
    private bool _isRunning;
    private bool _isFinished;

    public void Start() => (_ticks, _isRunning) = (_ticks - timeProvider.GetTimestamp(), true);

    public void Stop() => (_ticks, _isRunning) = (_ticks + timeProvider.GetTimestamp(), false);

    /// <summary>A timer that is still running has ended in an error.</summary>
    public void Finish()
    {
        bool hasFailed = _isRunning;
        if (hasFailed)
        {
            Stop();
        }

        TimeSpan elapsed = timeProvider.GetElapsedTime(0, _ticks);
        if (!_isFinished && (!hasFailed || elapsed >= MinFailureTime))
        {
            onFinished(elapsed.TotalMicroseconds);
        }

        _isFinished = true;
    }

    public bool Time<TState>(TState state, Func<TState, bool> call)
    {
        Start();
        try
        {
            bool result = call(state);
            Stop();
            return result;
        }
        catch
        {
            Finish();
            throw;
        }
    }

    public Task<bool> TimeAsync<TState>(
        TState state, Func<TState, CancellationToken, Task<bool>> call, CancellationToken cancellation)
    {
        long startTimestamp = timeProvider.GetTimestamp();
        Task<bool> task = call(state, cancellation);
        _ticks += timeProvider.GetTimestamp() - startTimestamp;
        return task.IsCompletedSuccessfully ? task : AwaitAsync(task);
    }

    public async Task<T> AwaitAsync<T>(Task<T> task)
    {
        Start();
        try
        {
            T result = await task.ConfigureAwait(false);
            Stop();
            return result;
        }
        catch
        {
            Finish();
            throw;
        }
    }
}
