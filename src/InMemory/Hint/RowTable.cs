using System.Runtime.CompilerServices;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Hint;

/// <summary>
/// Rows by column, padded for the kernels, and cut into runs that are often reported whole. Where the paper's tables
/// hold an endpoint, these hold its rank among all the starts or all the ends, which takes 32 bits in any domain.
/// </summary>
/// <param name="ids">The rows' numbers.</param>
/// <param name="ranks">The rank of one endpoint of each.</param>
/// <param name="offsets">Where each run begins, and the last ends.</param>
internal sealed class RowTable(int[] ids, int[] ranks, int[] offsets)
{
    public int[] Ids { get; } = ids;

    public int[] Ranks { get; } = ranks;

    public int[] Offsets { get; } = offsets;

    public PackedRuns Packed { get; } = new(ids, offsets);

    /// <summary>The rank of each row's length, once <see cref="LengthRanks"/> has worked them out.</summary>
    public int[] Lengths { get; set; } = [];

    public int Rows => Offsets[^1];

    public long Bytes => 4L * ((long)Ids.Length + Ranks.Length + Offsets.Length + Lengths.Length) + Packed.Bytes;

    public static int[] NewColumn(int rows) => new int[rows + Lanes.Count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stretch Run(int run) => new(Offsets[run], Offsets[run + 1]);

    // The length is at hand, and spares a short run the look at the packed ones.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPacked(int run) => Run(run).Length >= PackedRuns.ShortestRun && !Packed[run].IsEmpty;

    /// <summary>Asks for the first of the rows at [from, to), which are about to be compared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fetch(int from, int to)
    {
        Prefetch.Beginning(Ranks, from, to);
        Prefetch.Beginning(Ids, from, to);
    }
}
