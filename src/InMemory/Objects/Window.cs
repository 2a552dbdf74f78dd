using System.Runtime.CompilerServices;
using TemporalSql.Core;

namespace TemporalSql.InMemory.Objects;

/// <summary>A question in the user's type: rows that start by <c>to</c> and end from <c>from</c> on.</summary>
internal readonly struct Window<TBound>
    where TBound : struct, IComparable<TBound>
{
    private readonly TBound? _from, _to;
    private readonly long _earliestEnd, _latestStart;
    private readonly bool _takesEndAtFrom, _takesStartAtTo;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Window(TBound? from, TBound? to, bool takesEndAtFrom, bool takesStartAtTo)
    {
        (_from, _to, _takesEndAtFrom, _takesStartAtTo) = (from, to, takesEndAtFrom, takesStartAtTo);
        (long low, long high) = (BoundKeys<TBound>.Lower(from), BoundKeys<TBound>.Upper(to));
        (bool lowIsShared, bool highIsShared) = (BoundKeys<TBound>.IsShared(low), BoundKeys<TBound>.IsShared(high));
        _earliestEnd = takesEndAtFrom || lowIsShared ? low : low + 1;
        _latestStart = takesStartAtTo || highIsShared ? high : high - 1;
        MayTie = BoundKeys<TBound>.AreShared && ((lowIsShared && from is not null) || (highIsShared && to is not null));
    }

    /// <summary>Holds the keys of every matching row.</summary>
    public EndpointBox Box => EndpointBox.Touching(_earliestEnd, _latestStart);

    /// <summary>Whether the box may hold other rows too, which <see cref="Matches"/> tells apart.</summary>
    public bool MayTie { get; }

    public bool Matches((TBound? Start, TBound? End) row) =>
        Precedes(row.Start, _to, _takesStartAtTo) && Precedes(_from, row.End, _takesEndAtFrom);

    private static bool Precedes(TBound? lower, TBound? upper, bool orEquals) =>
        lower is not { } low || upper is not { } high || low.CompareTo(high) < (orEquals ? 1 : 0);
}
