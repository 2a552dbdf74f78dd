using System.Collections.Concurrent;

namespace TemporalSql.Provider.Planning;

/// <summary>
/// What executions of one statement have shown: a selector for each class of window, and the refused texts.
/// </summary>
internal sealed class StatementHistory(TimeProvider timeProvider)
{
    // More classes than this come only from many optional parameters. The later ones share a selector.
    private const int MaxClassCount = 64;

    // The server logs a refused text as an error, so it is sent again after a minute, then two, up to an hour.
    private static readonly TimeSpan MinBackoff = TimeSpan.FromMinutes(1), MaxBackoff = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<int, StrategySelector> _selectors = new();
    private readonly ConcurrentDictionary<string, (string Message, long Timestamp, TimeSpan Backoff)> _refusals = new();
    private int _classCount;
    private long _savedMicroseconds;

    /// <summary>The time that the statement would have taken as written, less what it took, trials included.</summary>
    public TimeSpan TimeSaved => TimeSpan.FromMicroseconds(Volatile.Read(ref _savedMicroseconds));

    public StrategySelector GetSelector(int windowClass) =>
        _selectors.TryGetValue(windowClass, out StrategySelector? known)
            ? known
            : _selectors.GetOrAdd(_classCount++ < MaxClassCount ? windowClass : 0, _ => new(this));

    public void AddTimeSaved(double microseconds) => Interlocked.Add(ref _savedMicroseconds, (long)microseconds);

    /// <summary>The server's message for a strategy that it refused recently; otherwise null.</summary>
    public string? FindRefusal(Strategy strategy) =>
        _refusals.TryGetValue(strategy.Name, out (string Message, long Timestamp, TimeSpan Backoff) refusal)
        && timeProvider.GetElapsedTime(refusal.Timestamp) < refusal.Backoff
            ? refusal.Message
            : null;

    public void RecordRefusal(Strategy strategy, string message)
    {
        long ticks = 2 * _refusals.GetValueOrDefault(strategy.Name).Backoff.Ticks;
        _refusals[strategy.Name] =
            (message, timeProvider.GetTimestamp(), new(Math.Clamp(ticks, MinBackoff.Ticks, MaxBackoff.Ticks)));
    }
}
