using System.Numerics;
using System.Runtime.InteropServices;

namespace TemporalSql.Benchmarks.Papers.Typed;

/// <summary>
/// Continuous top-k by a sweep over the rows offered. They are numbered by rank and the living ones are a set of bits,
/// so the leaders are its first k bits, and are read again only when a row among them starts or ends.
/// </summary>
internal readonly struct RankSweep() : ICollector
{
    private readonly List<TypedItem> _items = [];

    public void Offer(in TypedItem item) => _items.Add(item);

    /// <summary>Answers as <see cref="TypedIntervalTree{TType}.TopOverTime"/> does, and forgets the rows.</summary>
    public List<RankSegment> Drain(int from, int to, int k)
    {
        Span<TypedItem> items = CollectionsMarshal.AsSpan(_items);
        long[] ranks = [.. _items.Select(item => item.Rank)];
        ranks.AsSpan().Sort(items);

        ulong[] living = new ulong[items.Length / 64 + 1];
        List<long> events = new(2 * items.Length);
        for (int row = 0; row < items.Length; row++)
        {
            if (items[row].Start <= from)
            {
                living[row / 64] |= 1UL << row;
            }
            else
            {
                events.Add(((long)items[row].Start << 32) + row);
            }

            if (items[row].End < to)
            {
                events.Add((items[row].End + 1L << 32) + row);
            }
        }

        events.Sort();
        List<RankSegment> segments = [];
        int[] open = new int[k];
        Array.Fill(open, -1);
        int lastLeader = Lead(from, to, living, open, segments);
        for (int next = 0; next < events.Count;)
        {
            (int now, int best) = ((int)(events[next] >> 32), (int)events[next]);
            for (; next < events.Count && events[next] >> 32 == now; next++)
            {
                living[(int)events[next] / 64] ^= 1UL << (int)events[next];
            }

            lastLeader = best <= lastLeader ? Lead(now, to, living, open, segments) : lastLeader;
        }

        _items.Clear();
        return segments;
    }

    /// <summary>Starts a segment for each rank that changes hands. Returns the last row that could alter one.</summary>
    private int Lead(int now, int to, ulong[] living, int[] open, List<RankSegment> segments)
    {
        (int word, ulong bits, int row) = (0, living[0], 0);
        for (int rank = 0; rank < open.Length; rank++, bits &= bits - 1)
        {
            while (bits == 0 && word + 1 < living.Length)
            {
                bits = living[++word];
            }

            row = bits == 0 ? int.MaxValue : 64 * word + BitOperations.TrailingZeroCount(bits);
            int id = bits == 0 ? -1 : _items[row].Id, held = open[rank];
            if (held >= 0 && segments[held].Id != id)
            {
                (segments[held], open[rank]) = (segments[held] with { End = now - 1 }, -1);
            }

            if (open[rank] < 0 && id >= 0)
            {
                open[rank] = segments.Count;
                segments.Add(new(now, to, rank + 1, id));
            }
        }

        return row;
    }
}
