namespace TemporalSql.InMemory.Objects;

/// <summary>
/// How far an I2B+ tree is ahead of tiers of HINT for one collection, judged by a sample of its queries. The tree wins
/// where changes come between the queries, though not many, answers are short, and one thread does the asking. The
/// choice changes at a lead of one unit a row, about what it costs to bring forward a build that the changes would soon
/// cause anyway. It is only a hint, so races do no harm.
/// </summary>
internal sealed class TreeLead
{
    // One query in so many is weighed. A prime, so as not to fall in step with the caller's loop.
    private const int QueriesPerSample = 61;

    // The unit is the tree's extra time for a row of an answer, about 30 ns. These are fitted to the benchmarks'
    // "churn" section: what it saves a query that follows changes, and what a change costs it.
    private const int QuerySaving = 12, ChangeCost = 2;

    // Its readers take a lock. One that several want costs enough to outweigh any saving.
    private const int LockCost = 1, SharedLockCost = 4 * QuerySaving;

    private long _lead;
    private int _queries, _changes, _thread;

    public bool PrefersTree { get; private set; }

    /// <summary>Counts a query, and returns whether it is one to weigh.</summary>
    public bool Samples() => ++_queries % QueriesPerSample == 0;

    /// <param name="reached">The rows that this query finds, removed ones included.</param>
    /// <param name="changes">A count of all changes so far, which may wrap.</param>
    /// <param name="rows">The collection's.</param>
    public void Weigh(int reached, int changes, int rows)
    {
        (long recent, int thread) = ((uint)(changes - _changes), Environment.CurrentManagedThreadId);
        long gain = (recent > 0 ? QuerySaving : 0) - (thread == _thread ? LockCost : SharedLockCost) - (long)reached;
        _lead = Math.Clamp(_lead + QueriesPerSample * gain - ChangeCost * recent, -rows, rows);
        (_changes, _thread, PrefersTree) = (changes, thread, PrefersTree ? _lead > -rows : _lead == rows);
    }
}
