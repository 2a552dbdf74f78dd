namespace TemporalSql;

/// <summary>What a query returns.</summary>
public enum QueryOutput
{
    /// <summary>The number of rows.</summary>
    Count,

    /// <summary>Each row's primary key.</summary>
    Keys,

    /// <summary>Whole rows.</summary>
    Rows,

    /// <summary>Whether there is any row.</summary>
    Any,

    /// <summary>The keys of the heaviest rows.</summary>
    Top,

    /// <summary>The heaviest rows at each instant.</summary>
    TopOverTime,

    /// <summary>Each row's bounds and key, from which gaps, busy periods, occupancy and joins are worked out.</summary>
    Bounds,
}
