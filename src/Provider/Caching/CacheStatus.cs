namespace TemporalSql;

/// <summary>Whether a cache answers. In every state but <see cref="Ready"/> the database does.</summary>
public enum CacheState
{
    /// <summary>The table is being read.</summary>
    Loading,

    /// <summary>The cache answers.</summary>
    Ready,

    /// <summary>The table cannot be held now. Loading is tried again from time to time.</summary>
    Unavailable,
}

/// <summary>One cache at one moment.</summary>
public sealed class CacheStatus
{
    internal CacheStatus(CacheState state, string reason) => (State, Reason) = (state, reason);

    /// <summary>Whether the cache answers.</summary>
    public CacheState State { get; }

    /// <summary>Why it is in that state. Meant for people; the wording may change.</summary>
    public string Reason { get; }

    /// <summary>The rows held.</summary>
    public long Rows { get; internal init; }

    /// <summary>The memory held.</summary>
    public long Bytes { get; internal init; }

    /// <summary>The time since the cache was last known to equal the table.</summary>
    public TimeSpan Age { get; internal init; }

    /// <summary>
    /// How often the whole table has been read. More than once means the cache lost track and reloaded.
    /// </summary>
    public int Loads { get; internal init; }

    /// <inheritdoc />
    public override string ToString() => $"{State}: {Reason}";
}
