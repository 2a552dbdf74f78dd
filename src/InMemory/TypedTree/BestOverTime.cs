using System.Runtime.CompilerServices;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.TypedTree;

/// <summary>
/// The refinement step of a continuous query, in place of the paper's BD-tree. It takes candidates in any order,
/// numbers them by rank, and then sweeps the window once.
/// </summary>
internal sealed class BestOverTime(Interval window, int k, Ranking ranking)
{
    private Pooled<Candidate> _candidates = new(256);

    public Interval Window => window;

    public int K => k;

    /// <summary>Offers the part of a row within some part of the window. A row's parts must not overlap.</summary>
    // Inlined in a loop, Max and Min would be compiled to branches, whose outcomes are coin tosses.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Add(in TypedRow row, Interval within)
    {
        (long start, long end) = (Math.Max(row.Start, within.Start), Math.Min(row.End, within.End));
        if (start <= end && k > 0)
        {
            _candidates.Add(new(row.Ranked, start, end));
        }
    }

    /// <summary>
    /// Each longest stretch over which one row holds one rank, by start and then rank. Nothing can be asked afterwards.
    /// </summary>
    public RankSegment[] Drain()
    {
        Rank();
        RankSegment[] segments = _candidates.Count == 0 ? [] : Sweep(_candidates.Items);
        _candidates.Release();
        return segments;
    }

    private RankSegment[] Sweep(ReadOnlySpan<Candidate> candidates)
    {
        // An event is a time at which a row comes or goes.
        (Pooled<long> longs, Pooled<int> ints) = (new(2 * candidates.Length), new(3 * candidates.Length));
        Span<long> times = longs.Extend(2 * candidates.Length);
        Span<int> ids = ints.Extend(candidates.Length), numbers = ints.Extend(times.Length);
        int events = 0;
        for (int number = 0; number < candidates.Length; number++)
        {
            ((_, ids[number]), long start, long end) = candidates[number];
            (times[events], numbers[events], times[events + 1], numbers[events + 1]) = (start, number, end + 1, number);
            events += 1 + Unsafe.BitCast<bool, byte>(end < window.End);
        }

        new RadixSort<long>().Sort(times[..events], numbers[..events]);
        Leaders leaders = new(ids, k, window.End);
        for (int next = 0; next < events;)
        {
            // The sort is stable, so of the events at one time the least number comes first.
            (long now, int least) = (times[next], numbers[next]);
            for (; next < events && times[next] == now; next++)
            {
                leaders.Living.Toggle(numbers[next]);
            }

            if (leaders.DependOn(least))
            {
                leaders.Update(now, least);
            }
        }

        longs.Release();
        ints.Release();
        return leaders.Drain();
    }

    /// <summary>Sorts the candidates by merging their runs, since each list offers its rows in rank order.</summary>
    private void Rank()
    {
        Pooled<Candidate> merged = new(_candidates.Count);
        while (FirstRun(_candidates.Items).Length < _candidates.Count)
        {
            merged.Count = 0;
            while (merged.Count < _candidates.Count)
            {
                ReadOnlySpan<Candidate> rest = _candidates.Items[merged.Count..], one = FirstRun(rest);
                ReadOnlySpan<Candidate> other = FirstRun(rest[one.Length..]);
                Merge(rest, one.Length, merged.Extend(one.Length + other.Length));
            }

            (_candidates, merged) = (merged, _candidates);
        }

        merged.Release();
    }

    private ReadOnlySpan<Candidate> FirstRun(ReadOnlySpan<Candidate> rows)
    {
        int length = Math.Min(1, rows.Length);
        while (length < rows.Length && !ranking.Precedes(rows[length].Row, rows[length - 1].Row))
        {
            length++;
        }

        return rows[..length];
    }

    /// <summary>Fills a span from two runs that lie side by side, the second beginning at the middle.</summary>
    private void Merge(ReadOnlySpan<Candidate> runs, int middle, Span<Candidate> merged)
    {
        (int one, int other, int at) = (0, middle, 0);
        while (one < middle && other < merged.Length)
        {
            // Arithmetic in place of a branch, whose outcome would be a coin toss.
            int takesOther = Unsafe.BitCast<bool, byte>(ranking.Precedes(runs[other].Row, runs[one].Row));
            merged[at++] = runs[one + ((other - one) & -takesOther)];
            (one, other) = (one + 1 - takesOther, other + takesOther);
        }

        runs.Slice(one < middle ? one : other, merged.Length - at).CopyTo(merged[at..]);
    }

    private readonly record struct Candidate(RankedId Row, long Start, long End);
}
