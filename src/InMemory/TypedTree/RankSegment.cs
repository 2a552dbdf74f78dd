namespace TemporalSql;

/// <summary>A longest closed stretch over which one row holds one rank.</summary>
/// <param name="Start">The stretch's first point.</param>
/// <param name="End">Its last point.</param>
/// <param name="Rank">From 1, the heaviest.</param>
/// <param name="Id">The row.</param>
public readonly record struct RankSegment(long Start, long End, int Rank, int Id);
