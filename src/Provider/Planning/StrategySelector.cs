using System.Runtime.InteropServices;

namespace TemporalSql.Provider.Planning;

/// <summary>
/// Chooses among the strategies of one statement, for one class of window, by their measured times. The statement is
/// timed as written, then by each other strategy, and from then on takes the fastest. The others are tried again now
/// and then, so that the choice follows the data. Thread-safe.
/// </summary>
internal sealed class StrategySelector(StatementHistory history)
{
    // The share of a statement's time that may go to trying its slower strategies again, and the most for any one.
    private const double RetryShare = 0.04, MaxRetryShare = 0.02;

    // First runs pay for compilation and cold caches. So until it has had a few more, a strategy within this multiple
    // of the fastest time gets this share.
    private const double CloseFactor = 5, EarlyRetryShare = 0.15;

    // Once a rewrite gains this much, trials are spread out, so that most executions get that gain while they last.
    private const double LargeGain = 4;
    private const int RunsBetweenTrials = 3;

    // A fastest strategy that falls behind may have met a latency spike, so it is tried again after this many runs.
    private const int RunsBeforeRetry = 4;

    // A trial times out at this multiple of the fastest time, plus enough for a session's cold caches. The execution
    // that holds it then takes at most two and a half times as long as it would have, plus that.
    private const double TrialFactor = 1.5, ColdStartMicroseconds = 40_000;

    // A strategy whose second run is this many times slower than the fastest needs no third.
    private const double HopelessFactor = 2;

    // The baseline may be wrong, so until it is confirmed a trial gets this share of it, or the minimum.
    private const double BaselineShare = 0.5, MinBaselineMicroseconds = 80_000;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, StrategyTimes> _times = [];
    private double _clock;
    private StrategyTimes? _fastest;
    private long _runsSinceTrial = RunsBetweenTrials;
    private (StrategyTimes Times, int RemainingRuns)? _retry;

    // Stands in for the time as written until this class has one, if the statement has been slow in another.
    private double? _baseline;

    public StatementHistory History => history;

    /// <summary>The time as written in microseconds; null until it is known.</summary>
    public double? TimeAsWritten => GetTime(Strategy.AsWritten);

    /// <summary>A strategy's time in microseconds; null until it is known.</summary>
    public double? GetTime(Strategy strategy)
    {
        lock (_lock)
        {
            return GetTimes(strategy).Time ?? (strategy.Kind == StrategyKind.AsWritten ? _baseline : null);
        }
    }

    /// <summary>
    /// The strategy for one execution, and a timeout if nothing recent shows that it is safe to run without.
    /// </summary>
    /// <param name="strategies">The open strategies, the first being the statement as written.</param>
    /// <param name="baseline">The statement's last time as written, in any class.</param>
    public (Strategy Strategy, TimeSpan? Timeout) SelectStrategy(
        IReadOnlyList<Strategy> strategies, BaselineTime baseline)
    {
        lock (_lock)
        {
            StrategyTimes asWritten = GetTimes(Strategy.AsWritten);
            _baseline = asWritten.Time is not null
                ? null
                : _baseline ?? (baseline.IsSlow ? baseline.Microseconds : null);
            if (_baseline is null && asWritten is { Time: null } or { IsMeasured: false })
            {
                return (Strategy.AsWritten, null);
            }

            Strategy fastest = FindFastest(strategies);
            (_fastest, double fastestTime) = (GetTimes(fastest), GetTime(fastest)!.Value);
            if (_baseline is { } assumed && fastest.Kind == StrategyKind.AsWritten)
            {
                // One rewrite is tried on the strength of the baseline. If it does not win, the baseline is checked.
                return strategies.Count > 1 && _clock == 0 && GetTimes(strategies[1]).TrialCount++ == 0
                    ? (strategies[1],
                        TimeSpan.FromMicroseconds(Math.Max(BaselineShare * assumed, MinBaselineMicroseconds)))
                    : (Strategy.AsWritten, null);
            }

            if (_runsSinceTrial < RunsBetweenTrials && GetTime(Strategy.AsWritten) > LargeGain * fastestTime)
            {
                return (fastest, null);
            }

            double retryShare = Math.Min(MaxRetryShare, RetryShare / (strategies.Count - 1));
            for (int i = 0; i < strategies.Count; i++)
            {
                // The statement as written goes last, since it may be checking a baseline.
                Strategy other = strategies[(i + 1) % strategies.Count];
                StrategyTimes times = GetTimes(other);
                if (other != fastest && CostModel.GetMinimumTime(other) < fastestTime
                    && IsDue(times, fastestTime, retryShare))
                {
                    bool isProven = times.Time is not null
                        && (other.Kind == StrategyKind.AsWritten || !times.IsMeasured);
                    (times.TrialCount, times.LastRunAt) = (times.TrialCount + 1, _clock);
                    _retry = _retry == (times, 0) ? null : _retry;
                    _runsSinceTrial = isProven ? _runsSinceTrial : 0;
                    double timeout =
                        TrialFactor * fastestTime + (other.HasSlowFirstRun ? 2 : 1) * ColdStartMicroseconds;
                    return (other, isProven ? null : TimeSpan.FromMicroseconds(timeout));
                }
            }

            return (fastest, null);
        }
    }

    /// <summary>The fastest of the strategies that have been timed, or else the statement as written.</summary>
    public Strategy FindFastest(IReadOnlyList<Strategy> strategies)
    {
        lock (_lock)
        {
            (Strategy fastest, double leastCost) = (Strategy.AsWritten, double.PositiveInfinity);
            for (int i = 0; i < strategies.Count; i++)
            {
                if (GetTime(strategies[i]) * CostModel.GetMargin(strategies[i]) is double cost && cost < leastCost)
                {
                    (fastest, leastCost) = (strategies[i], cost);
                }
            }

            return fastest;
        }
    }

    public void Record(Strategy strategy, double microseconds)
    {
        lock (_lock)
        {
            StrategyTimes times = GetTimes(strategy);
            times.Record(microseconds);
            times.LastRunAt = _clock += microseconds;
            _runsSinceTrial += times == _fastest ? 1 : 0;
            _retry = times == _fastest && HasFallenBehind(times) ? (times, RunsBeforeRetry)
                : _retry is (var waiting, > 0 and int remaining) ? (waiting, remaining - 1)
                : _retry;
        }
    }

    /// <summary>Records a trial that did not finish.</summary>
    public void RecordTimeout(Strategy strategy, double microseconds)
    {
        lock (_lock)
        {
            StrategyTimes times = GetTimes(strategy);
            times.LastRunAt = _clock += microseconds;
            if (_baseline is not null && _fastest == GetTimes(Strategy.AsWritten))
            {
                // That timeout was shorter than usual, so the strategy is tried again once the baseline is checked.
                times.TrialCount = 0;
                return;
            }

            times.RecordTimeout(
                strategy.Kind == StrategyKind.AsWritten ? Math.Max(microseconds, _baseline ?? 0) : microseconds);
        }
    }

    private StrategyTimes GetTimes(Strategy strategy) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_times, strategy.Name, out _) ??= new(strategy.HasSlowFirstRun);

    private bool IsDue(StrategyTimes times, double fastestTime, double retryShare)
    {
        // While a first trial is under way, other callers keep to the strategy that is known.
        bool isNew = !times.IsMeasured && (times.TrialCount == 0 || times.Time is not null)
            && !(times.RunCount > 1 && times.Time > HopelessFactor * fastestTime);
        bool isClose = times is { HasFewSamples: true, Time: double time } && time < CloseFactor * fastestTime;
        retryShare = isClose ? EarlyRetryShare : retryShare;
        return isNew || _retry == (times, 0)
            || retryShare * (_clock - times.LastRunAt) >= (times.Time ?? TimeAsWritten);
    }

    private bool HasFallenBehind(StrategyTimes fastest)
    {
        foreach (StrategyTimes other in _times.Values)
        {
            if (other.Time * CostModel.MarginOverAsWritten < fastest.Time)
            {
                return true;
            }
        }

        return false;
    }
}
