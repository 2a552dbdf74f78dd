namespace TemporalSql.Core;

/// <summary>A structure that can answer some queries, in the database or in memory.</summary>
internal interface IAccessPath
{
    string Name { get; }

    AnswerSource Source { get; }

    /// <summary>Runs on every query, so it must not allocate or wait.</summary>
    Cost Estimate(in TemporalQuery query, in Cardinality rows);
}

/// <summary>An estimate in microseconds with its reason. Infinity means that the path cannot answer.</summary>
internal readonly record struct Cost(double Microseconds, string Reason)
{
    public bool CanAnswer => double.IsFinite(Microseconds);

    public static Cost Unable(string reason) => new(double.PositiveInfinity, reason);
}

/// <summary>How many rows meet the time predicate, and the share of them that the partition filter keeps.</summary>
internal readonly record struct Cardinality(double InTime, double PartitionShare)
{
    /// <summary>The rows that start by the window's end: what a B-tree on the start must read.</summary>
    public double Started { get; init; }

    /// <summary>The rows that end from the window's start on: what a B-tree on the end must read.</summary>
    public double NotEnded { get; init; }

    /// <summary>All the table's rows, where that is known.</summary>
    public double Table { get; init; }

    /// <summary>The share of rows in the value range.</summary>
    public double ValueShare { get; init; } = 1;

    /// <summary>The share of rows of the type.</summary>
    public double TypeShare { get; init; } = 1;

    /// <summary>The rows that the database's index finds, before it filters on value, type and duration.</summary>
    public double Answer => InTime * PartitionShare;
}
