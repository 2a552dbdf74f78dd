namespace TemporalSql.Tests.Support;

/// <summary>A test row. A null bound is open.</summary>
public sealed record Row(int Id, long? Start, long? End, int Room = 0)
{
    public double? Value { get; init; }

    public int Kind { get; init; }

    public double? Weight { get; init; }

    public Int128 S => Oracle.Lower(Start);

    public Int128 E => Oracle.Upper(End);
}

/// <summary>The contract's predicates by brute force. Every access path is checked against this.</summary>
public static class Oracle
{
    public static Int128 Lower(long? bound) => bound ?? Int128.MinValue;

    public static Int128 Upper(long? bound) => bound ?? Int128.MaxValue;

    public static int[] Overlapping(IEnumerable<Row> rows, long? from, long? to, bool closed) =>
        Ids(
            rows,
            row => closed ? row.S <= Upper(to) && row.E >= Lower(from) : row.S < Upper(to) && row.E > Lower(from));

    public static int[] At(IEnumerable<Row> rows, long instant, bool closed) =>
        Ids(rows, row => row.S <= instant && (closed ? row.E >= instant : row.E > instant));

    public static int[] Related(IEnumerable<Row> rows, AllenRelation relation, long? windowFrom, long? windowTo)
    {
        (Int128 from, Int128 to) = (Lower(windowFrom), Upper(windowTo));
        return Ids(rows, row => relation switch
        {
            AllenRelation.Before => row.E < from,
            AllenRelation.After => row.S > to,
            AllenRelation.Meets => row.E == from,
            AllenRelation.MetBy => row.S == to,
            AllenRelation.Overlaps => row.S < from && from < row.E && row.E < to,
            AllenRelation.OverlappedBy => from < row.S && row.S < to && to < row.E,
            AllenRelation.Starts => row.S == from && row.E < to,
            AllenRelation.StartedBy => row.S == from && row.E > to,
            AllenRelation.During => row.S > from && row.E < to,
            AllenRelation.Contains => row.S < from && row.E > to,
            AllenRelation.Finishes => row.E == to && row.S > from,
            AllenRelation.FinishedBy => row.E == to && row.S < from,
            _ => row.S == from && row.E == to,
        });
    }

    /// <summary>Weight descending with NaN the heaviest, then id ascending; no weight, no part.</summary>
    public static int[] Top(IEnumerable<Row> rows, int k) => [.. rows.Where(row => row.Weight is not null)
        .OrderByDescending(row => double.IsNaN(row.Weight!.Value))
        .ThenByDescending(row => row.Weight)
        .ThenBy(row => row.Id)
        .Take(k)
        .Select(row => row.Id)];

    public static (int Left, int Right)[] Join(IEnumerable<Row> left, IEnumerable<Row> right, bool closed) =>
        [.. from a in left
            from b in right
            where closed ? a.S <= b.E && a.E >= b.S : a.S < b.E && a.E > b.S
            orderby a.Id, b.Id
            select (a.Id, b.Id)];

    /// <summary>Asks about every instant of a closed window, and gives the longest stretches with one answer.</summary>
    public static List<Interval<T>> OverTime<T>(long from, long to, Func<long, T> at)
    {
        List<Interval<T>> stretches = [];
        for (long instant = from; instant <= to; instant++)
        {
            T value = at(instant);
            if (stretches.Count > 0 && Equals(stretches[^1].Value, value))
            {
                stretches[^1] = stretches[^1] with { End = instant };
            }
            else
            {
                stretches.Add(new(instant, instant, value));
            }
        }

        return stretches;
    }

    public static RankSegment[] TopOverTime(Row[] rows, long from, long to, int k, bool closed)
    {
        Dictionary<long, int[]> tops = [];
        int[] TopAt(long instant) => tops.TryGetValue(instant, out int[]? top)
            ? top
            : tops[instant] = Top(rows.IntersectBy(At(rows, instant, closed), row => row.Id), k);

        IEnumerable<RankSegment> Holders(int rank) =>
            OverTime(from, to, instant => TopAt(instant).Cast<int?>().ElementAtOrDefault(rank - 1))
                .Where(held => held.Value is not null)
                .Select(held => new RankSegment(held.Start, held.End, rank, held.Value!.Value));

        return [.. Enumerable.Range(1, k).SelectMany(Holders).OrderBy(held => held.Start).ThenBy(held => held.Rank)];
    }

    public static int[] Ids(IEnumerable<Row> rows, Func<Row, bool> predicate) =>
        [.. rows.Where(predicate).Select(row => row.Id).Order()];
}
