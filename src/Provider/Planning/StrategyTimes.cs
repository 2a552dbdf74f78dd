namespace TemporalSql.Provider.Planning;

/// <summary>The recent times of one strategy of a statement, for one class of window. Its selector locks it.</summary>
/// <param name="hasSlowFirstRun">Whether the first trial only warms the server's caches, and is not recorded.</param>
internal sealed class StrategyTimes(bool hasSlowFirstRun)
{
    // Few enough that a change shows within some runs, and enough to leave out the worst one.
    private const int MaxSampleCount = 6;

    // A first run pays for cold caches, so a strategy is judged on three, unless they add up to a slow statement's
    // time.
    private const int MinSampleCount = 3;

    private readonly Queue<double> _samples = new(MaxSampleCount);
    private double _totalTime;
    private bool _isCold = hasSlowFirstRun;

    /// <summary>The mean of the last few runs without the worst, in microseconds; null before the first.</summary>
    public double? Time { get; private set; }

    public long RunCount { get; private set; }

    /// <summary>
    /// How often it has been chosen in order to be measured. A run that fails is chosen and never timed.
    /// </summary>
    public int TrialCount { get; set; }

    /// <summary>The selector's clock when it was last chosen or run.</summary>
    public double LastRunAt { get; set; }

    /// <summary>Whether it has had the runs that it takes to judge it.</summary>
    public bool IsMeasured => _totalTime >= CostModel.SlowStatement || Math.Max(RunCount, TrialCount) >= MinSampleCount;

    public bool HasFewSamples =>
        Math.Max(RunCount, TrialCount) <= MinSampleCount + 1 && _totalTime < CostModel.SlowStatement;

    public void Record(double microseconds)
    {
        if (SkipFirstRun())
        {
            return;
        }

        // Noise only ever slows a run. One that is twice as quick means that the earlier ones no longer apply.
        if (microseconds < Time / 2)
        {
            _samples.Clear();
        }
        else if (_samples.Count == MaxSampleCount)
        {
            _samples.Dequeue();
        }

        _samples.Enqueue(microseconds);
        (double sum, double max) = (0, 0);
        foreach (double sample in _samples)
        {
            (sum, max) = (sum + sample, Math.Max(max, sample));
        }

        (RunCount, _totalTime) = (RunCount + 1, _totalTime + microseconds);
        Time = _samples.Count == 1 ? microseconds : (sum - max) / (_samples.Count - 1);
    }

    /// <summary>Records a trial that timed out, which needs no second.</summary>
    public void RecordTimeout(double microseconds)
    {
        if (!SkipFirstRun())
        {
            _samples.Clear();
            Record(microseconds);
            _totalTime = CostModel.SlowStatement;
        }
    }

    private bool SkipFirstRun()
    {
        bool isSkipped = _isCold;
        (_isCold, TrialCount) = (false, isSkipped ? 0 : TrialCount);
        return isSkipped;
    }
}
