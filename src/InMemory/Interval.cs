namespace TemporalSql;

/// <summary>A closed stretch of time: both ends belong to it.</summary>
/// <param name="Start">Its first point.</param>
/// <param name="End">Its last point.</param>
public readonly record struct Interval(long Start, long End);

/// <summary>A closed interval with a value.</summary>
/// <param name="Start">Its first point.</param>
/// <param name="End">Its last point.</param>
/// <param name="Value">What it stands for.</param>
public readonly record struct Interval<T>(long Start, long End, T Value);
