using System.Runtime.CompilerServices;
using TemporalSql.Core;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.Aitti;

/// <summary>
/// Turns times into codes for one leaf. A later time never has an earlier cell, so codes that differ settle a
/// comparison, and only a tie needs the exact times. Bounds far outside the bulk, such as open ones, have a cell of
/// their own at each end, so that they tie with no ordinary query.
/// </summary>
internal readonly struct Coder
{
    // The scale reaches past the bulk by this share of it, so that a query outside ties with no row at its edge.
    private const int Margin = 4096;

    private readonly Scale _scale;
    private readonly long _farBefore;
    private readonly long _farAfter;

    private Coder(Interval bulk, long farBefore, long farAfter) =>
        (_scale, _farBefore, _farAfter) = (new(bulk, CodeBox.Greatest - 1), farBefore, farAfter);

    /// <summary>How many cells are in use.</summary>
    public int Cells => _scale.Last + 3;

    public static Coder For<TRow>(ReadOnlySpan<TRow> rows)
        where TRow : struct, ITimedRow
    {
        (Interval bulk, long before, long after) = (Scale.BulkOf(rows), long.MinValue, long.MaxValue);
        Int128 margin = (ulong)(bulk.End - bulk.Start) / Margin + 1;
        bulk = new(long.CreateSaturating(bulk.Start - margin), long.CreateSaturating(bulk.End + margin));
        foreach (TRow row in rows)
        {
            before = row.Start < bulk.Start ? Math.Max(before, row.Start) : before;
            after = row.End > bulk.End ? Math.Min(after, row.End) : after;
        }

        return new(bulk, before, after);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellOf(long point) => _scale.CellOf(point) + (point > _farBefore ? 1 : 0) + (point >= _farAfter ? 1 : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CodeBox Of(long start, long end) => new((ushort)CellOf(start), (ushort)(CodeBox.Greatest - CellOf(end)));

    /// <summary>Admits every row in the box, and some that share a cell with its edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CodeBox Around(in EndpointBox box) => Of(box.StartMax, box.EndMin).Past;

    /// <summary>Admits only rows in the box. Codes cannot vouch for a least start or a greatest end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CodeBox Within(in EndpointBox box)
    {
        CodeBox outside = Of(box.StartMax + 1, box.EndMin - 1);
        return box.StartMin > long.MinValue || box.EndMax < long.MaxValue ? default : new(
            box.StartMax == long.MaxValue ? CodeBox.Vacant : outside.Start,
            box.EndMin == long.MinValue ? CodeBox.Vacant : outside.End);
    }
}
