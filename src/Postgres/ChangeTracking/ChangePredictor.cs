namespace TemporalSql.Postgres.ChangeTracking;

/// <summary>
/// Predicts whether the next check of a table finds changes, and whether it finds that any transaction has ended, from
/// the outcomes of earlier checks. A prediction only selects the first query to run.
/// </summary>
internal sealed class ChangePredictor
{
    // Measured in server time: an empty fetch wastes about 1.5 times as much as a check that a fetch must follow.
    private const double FetchThreshold = 0.6;

    // Checking the log costs more than comparing snapshots, but a comparison that finds commits is followed by a fetch.
    // These are the medians in microseconds, with no changes, of PostgreSQL 15 over loopback.
    private const double SnapshotCheckCost = 43, LogCheckCost = 80, FetchCost = 110;
    private const double LogCheckThreshold = (LogCheckCost - SnapshotCheckCost) / FetchCost;

    // Of the exponential moving averages. Chosen so that four consecutive mispredictions change a prediction.
    private const double SmoothingFactor = 1.0 / 8;

    // Indexed by Signals. Any signal initially predicts changes.
    private readonly double[] _changeProbability = [0, 1, 1, 1];
    private double _commitProbability = 1;
    private Signals _signals;

    [Flags]
    private enum Signals
    {
        None = 0,
        LastCheckFoundChanges = 1,
        ApplicationWrote = 2,
    }

    public bool ExpectsChanges => _changeProbability[(int)_signals] > FetchThreshold;

    public bool ExpectsCommits => _commitProbability > LogCheckThreshold;

    public void RecordWrite() => _signals |= Signals.ApplicationWrote;

    public void RecordCheck(bool foundCommits, bool foundChanges)
    {
        // Predicted changes are fetched without a check, so they are no sample of the checks.
        if (!ExpectsChanges)
        {
            _commitProbability += SmoothingFactor * ((foundCommits ? 1 : 0) - _commitProbability);
        }

        ref double probability = ref _changeProbability[(int)_signals];
        probability += SmoothingFactor * ((foundChanges ? 1 : 0) - probability);
        _signals = foundChanges ? Signals.LastCheckFoundChanges : Signals.None;
    }
}
