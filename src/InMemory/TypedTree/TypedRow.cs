using System.Runtime.CompilerServices;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>A typed interval. The key is its weight, as a long of the same order; the type is a small code.</summary>
internal readonly record struct TypedRow(long Start, long End, long Key, int Id, int Type) : ITreeRow<long>
{
    public RankedId Ranked => new(Key, Id);
}

/// <summary>As much of a row as decides its rank.</summary>
internal readonly record struct RankedId(long Key, int Id);

/// <summary>Ranks rows: the heavier first, and among equal weights by a given order of ids.</summary>
internal readonly struct Ranking(IComparer<int>? ties) : IComparer<RankedId>
{
    /// <summary>Negative if <paramref name="x"/> ranks higher.</summary>
    public int Compare(RankedId x, RankedId y) =>
        x.Key != y.Key ? y.Key.CompareTo(x.Key) : ties?.Compare(x.Id, y.Id) ?? x.Id.CompareTo(y.Id);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Precedes(RankedId x, RankedId y) => ties is null
        ? x.Key > y.Key | (x.Key == y.Key & x.Id < y.Id)
        : x.Key > y.Key || (x.Key == y.Key && ties.Compare(x.Id, y.Id) < 0);

    /// <summary>The order of a node's rows: by type, then by rank.</summary>
    public int CompareByType(TypedRow a, TypedRow b) =>
        a.Type != b.Type ? a.Type.CompareTo(b.Type) : Compare(a.Ranked, b.Ranked);
}

/// <summary>A further condition on rows, tested only on those that would otherwise make the answer.</summary>
internal interface ITypedFilter
{
    bool Passes(in TypedRow row);
}
