using System.Runtime.CompilerServices;
using TemporalSql.InMemory.Trees;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>
/// The k best of the rows alive during a sweep, and the segments that they have held so far. A row is known by its
/// number in rank order, so the leaders are the k least numbers among the living.
/// </summary>
internal ref struct Leaders
{
    private readonly ReadOnlySpan<int> _ids;
    private readonly long _windowEnd;

    // For each rank, the number that holds it, or else one past the last.
    private readonly int[] _numbers;

    // For each rank that is held, its segment, which so far runs to the end of the window.
    private readonly int[] _open;
    private Pooled<RankSegment> _segments = new(512);

    /// <param name="ids">The rows' ids by number; at least one.</param>
    /// <param name="k">At least 1.</param>
    /// <param name="windowEnd">Where the sweep will stop.</param>
    public Leaders(ReadOnlySpan<int> ids, int k, long windowEnd)
    {
        _ids = ids;
        (_windowEnd, Living) = (windowEnd, new(ids.Length));
        (_numbers, _open) = (new int[Math.Min(k, ids.Length)], new int[Math.Min(k, ids.Length)]);
        Array.Fill(_numbers, ids.Length);
    }

    public NumberSet Living { get; }

    /// <summary>Whether a row's start or end would change the leaders.</summary>
    public readonly bool DependOn(int number) => number <= _numbers[^1];

    /// <summary>Begins a segment for each rank that has changed hands, given the least row that came or went.</summary>
    public void Update(long now, int least)
    {
        (int[] numbers, int[] open, int count, NumberSet living) = (_numbers, _open, _segments.Count, Living);
        ReadOnlySpan<int> ids = _ids;
        _segments.Extend(numbers.Length);
        Span<RankSegment> segments = _segments.Items;
        int rank = Order.CountBelow<int>(numbers, least, inclusive: false), number = living.From(least);
        for (; rank < numbers.Length && (uint)number < (uint)ids.Length; rank++, number = living.From(number + 1))
        {
            (int id, bool wasHeld) = (ids[number], numbers[rank] < ids.Length);
            numbers[rank] = number;
            if (wasHeld)
            {
                // A row's next part takes over from its last.
                ref RankSegment held = ref segments[open[rank]];
                if (held.Id == id)
                {
                    continue;
                }

                Close(ref held, now);
            }

            segments[open[rank] = count++] = new(now, _windowEnd, rank + 1, id);
        }

        for (; rank < numbers.Length && numbers[rank] < ids.Length; rank++)
        {
            numbers[rank] = ids.Length;
            Close(ref segments[open[rank]], now);
        }

        _segments.Count = count;
    }

    /// <summary>The segments, by start and then rank. Nothing can be done afterwards.</summary>
    public RankSegment[] Drain()
    {
        RankSegment[] segments = GC.AllocateUninitializedArray<RankSegment>(_segments.Count);
        _segments.Items.CopyTo(segments);
        _segments.Release();
        return segments;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Close(ref RankSegment held, long now) => held = new(held.Start, now - 1, held.Rank, held.Id);
}
