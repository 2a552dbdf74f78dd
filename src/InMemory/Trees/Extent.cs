using TemporalSql.Core;

namespace TemporalSql.InMemory.Trees;

/// <summary>
/// The least start and the greatest end of some rows, where a reversed row's start counts as its end. A removal leaves
/// them loose.
/// </summary>
internal readonly record struct Extent(long LeastStart, long GreatestEnd)
{
    public static Extent Of<TRow>(ReadOnlySpan<TRow> rows)
        where TRow : struct, ITimedRow
    {
        Extent extent = new(long.MaxValue, long.MinValue);
        foreach (TRow row in rows)
        {
            extent = extent.With(row.Start, row.End);
        }

        return extent;
    }

    public Extent With(long start, long end) =>
        new(Math.Min(LeastStart, start), Math.Max(GreatestEnd, Math.Max(start, end)));

    public bool Touches(in EndpointBox box) => LeastStart <= box.StartMax && GreatestEnd >= box.EndMin;
}
