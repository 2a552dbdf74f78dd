using System.Runtime.CompilerServices;

namespace TemporalSql.InMemory.Kernels;

/// <summary>The positions from one up to another, which is left out.</summary>
internal readonly struct Stretch(int from, int to)
{
    // One field, because two would be passed in one register by way of memory, and the processor would stall there.
    private readonly long _both = (uint)from | (long)to << 32;

    public int From => (int)_both;

    public int To => (int)(_both >> 32);

    public int Length => To - From;

    public bool IsEmpty => From >= To;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stretch StartingAt(int position) => new(Math.Max(From, position), To);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stretch UpTo(int position) => new(From, Math.Min(To, position));
}
