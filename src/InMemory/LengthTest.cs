using System.Runtime.CompilerServices;

namespace TemporalSql.InMemory;

/// <summary>Limits on lengths for one window, worked out once so that a row is quick to test.</summary>
internal readonly struct LengthTest(LengthLimits limits, Interval window)
{
    // A length may not fit a long, but one that is not negative fits a ulong. A negative one is under any limit.
    private readonly ulong _min = (ulong)(limits.Min ?? 0), _max = (ulong?)limits.Max ?? ulong.MaxValue;
    private readonly ulong _minOverlap = (ulong)(limits.MinOverlap ?? 0);
    private readonly bool _anyOverlap = limits.MinOverlap is null, _takesReversed = limits.Min is null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(long start, long end)
    {
        ulong length = (ulong)(end - start);
        bool fits = start <= end ? (length >= _min) & (length <= _max) : _takesReversed;
        return _anyOverlap ? fits : fits && Shares(Math.Max(start, window.Start), Math.Min(end, window.End));
    }

    private bool Shares(long first, long last) => first <= last && (ulong)(last - first) >= _minOverlap;
}
