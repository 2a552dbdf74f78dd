using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.Aitti;

/// <summary>A record of the AITTI paper. Within a RISH, rows are ordered by value, start, end and id.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct AittiRow<T>(T Key, long Start, long End, int Id) : ITreeRow<T>
    where T : struct, IComparable<T>
{
    public static int Compare(AittiRow<T> a, AittiRow<T> b) =>
        a.Key.CompareTo(b.Key) is not 0 and int order ? order
        : a.Start != b.Start ? a.Start.CompareTo(b.Start)
        : a.End != b.End ? a.End.CompareTo(b.End)
        : a.Id.CompareTo(b.Id);

    /// <summary>The same order for a search, with no branch unless the starts are equal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Precedes(in AittiRow<T> other) => Start == other.Start
        ? PrecedesByAll(other)
        : Order.Less(Key, other.Key) | (!Order.Less(other.Key, Key) & Start < other.Start);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool PrecedesByAll(in AittiRow<T> other) => Compare(this, other) < 0;
}
