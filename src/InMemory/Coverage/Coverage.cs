using TemporalSql.InMemory;

namespace TemporalSql;

/// <summary>
/// How a set of closed intervals fills a window. Answers are closed too, in order, and cut to the window. Reversed rows
/// cover nothing.
/// </summary>
public static class Coverage
{
    /// <summary>The number of rows alive, as longest stretches that together make up the window.</summary>
    /// <exception cref="ArgumentException"><paramref name="from"/> is after <paramref name="to"/>.</exception>
    public static IReadOnlyList<Interval<int>> Alive(IEnumerable<Interval> rows, long from, long to)
    {
        ArgumentNullException.ThrowIfNull(rows);
        Require.Window(from, to);
        List<long> starts = [], stops = [];
        foreach ((long start, long end) in rows.Where(row => Math.Max(row.Start, from) <= Math.Min(row.End, to)))
        {
            starts.Add(Math.Max(start, from));
            if (end < to)
            {
                stops.Add(end + 1);
            }
        }

        starts.Sort();
        stops.Sort();
        List<Interval<int>> steps = [];
        for ((long at, int started, int stopped) = (from, 0, 0); ;)
        {
            (started, stopped) = (Past(starts, started, at), Past(stops, stopped, at));
            bool last = started == starts.Count && stopped == stops.Count;
            long next = Math.Min(
                started < starts.Count ? starts[started] : long.MaxValue,
                stopped < stops.Count ? stops[stopped] : long.MaxValue);
            Extend(steps, new(at, last ? to : next - 1, started - stopped));
            if (last)
            {
                return steps;
            }

            at = next;
        }
    }

    /// <summary>The first longest stretch with the most rows alive.</summary>
    /// <exception cref="ArgumentException"><paramref name="from"/> is after <paramref name="to"/>.</exception>
    public static Interval<int> Peak(IEnumerable<Interval> rows, long from, long to) =>
        Alive(rows, from, to).MaxBy(step => step.Value);

    /// <summary>
    /// The longest stretches in which some row is alive. Rows that follow each other with no point between merge.
    /// </summary>
    /// <exception cref="ArgumentException"><paramref name="from"/> is after <paramref name="to"/>.</exception>
    public static IReadOnlyList<Interval> Busy(IEnumerable<Interval> rows, long from, long to) =>
        Stretches(Alive(rows, from, to), busy: true);

    /// <summary>The longest stretches in which no row is alive.</summary>
    /// <exception cref="ArgumentException"><paramref name="from"/> is after <paramref name="to"/>.</exception>
    public static IReadOnlyList<Interval> Gaps(IEnumerable<Interval> rows, long from, long to) =>
        Stretches(Alive(rows, from, to), busy: false);

    private static int Past(List<long> points, int from, long point)
    {
        while (from < points.Count && points[from] == point)
        {
            from++;
        }

        return from;
    }

    private static List<Interval> Stretches(IReadOnlyList<Interval<int>> steps, bool busy)
    {
        List<Interval<int>> merged = [];
        foreach (Interval<int> step in steps)
        {
            Extend(merged, step with { Value = Math.Sign(step.Value) });
        }

        return [.. merged.Where(step => step.Value > 0 == busy).Select(step => new Interval(step.Start, step.End))];
    }

    private static void Extend(List<Interval<int>> steps, Interval<int> step)
    {
        if (steps.Count > 0 && steps[^1].Value == step.Value)
        {
            steps[^1] = steps[^1] with { End = step.End };
        }
        else
        {
            steps.Add(step);
        }
    }
}
