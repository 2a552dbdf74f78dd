namespace TemporalSql;

/// <summary>
/// Allen's relations, read as "the row RELATION the window". They compare raw bounds and ignore an index's
/// <c>bounds</c>.
/// </summary>
public enum AllenRelation
{
    /// <summary>end &lt; from</summary>
    Before,

    /// <summary>start &gt; to</summary>
    After,

    /// <summary>end = from</summary>
    Meets,

    /// <summary>start = to</summary>
    MetBy,

    /// <summary>start &lt; from &lt; end &lt; to</summary>
    Overlaps,

    /// <summary>from &lt; start &lt; to &lt; end</summary>
    OverlappedBy,

    /// <summary>start = from and end &lt; to</summary>
    Starts,

    /// <summary>start = from and end &gt; to</summary>
    StartedBy,

    /// <summary>start &gt; from and end &lt; to</summary>
    During,

    /// <summary>start &lt; from and end &gt; to</summary>
    Contains,

    /// <summary>end = to and start &gt; from</summary>
    Finishes,

    /// <summary>end = to and start &lt; from</summary>
    FinishedBy,

    /// <summary>start = from and end = to</summary>
    Equal,
}
