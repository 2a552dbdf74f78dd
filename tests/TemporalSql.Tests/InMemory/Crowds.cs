using CsCheck;

namespace TemporalSql.Tests.InMemory;

/// <summary>
/// Thousands of mostly short rows, which fill the trees' leaves and slots, with a few extreme and reversed ones among
/// them. They start within a span from 0, in clusters that are finer than any code of a long span can tell apart.
/// </summary>
internal static class Crowds
{
    public static Gen<Row[]> Of(int rows, long span) =>
        from longest in Gen.OneOf(0, span / 300, span / 20, span)
        from weights in Gen.OneOf(1, 7, 100_000)
        from oddOnes in Gen.OneOf(0, 1, 30)
        from sorted in Gen.Bool
        let usual = Gen.Select(Point(span), Gen.Long[0, longest], (start, length) => (start, start + length))
        let open = Point(span).Select(start => (start, long.MaxValue))
        let times = Gen.Frequency((100, usual), (oddOnes, Generators.Interval), (oddOnes, open))
        let number = Gen.Frequency((50, Gen.Int[1, weights].Select(whole => (double)whole)), (1, Generators.Number))
        from parts in Gen.Select(times, number, Gen.Int[0, 2]).Array[rows]
        select (sorted ? [.. parts.OrderBy(part => part.Item1)] : parts)
            .Select((part, id) => new Row(id, part.Item1.Item1, part.Item1.Item2)
            {
                Value = part.Item2,
                Weight = part.Item2,
                Kind = Math.Min(1, part.Item3),
            })
            .ToArray();

    public static Gen<long> Point(long span) =>
        Gen.Select(Gen.Long[0, 499], Gen.Long[0, 3], (cluster, offset) => cluster * (span / 500) + offset);

    /// <summary>
    /// Given a structure built on the first half of the rows, adds the rest amid removals, then removes most, and
    /// checks along the way.
    /// </summary>
    public static void Churn(Row[] rows, Action<Row> add, Func<Row, bool> remove, Action<Row[]> check)
    {
        List<Row> held = [.. rows[..(rows.Length / 2)]];
        for (int step = 0, next = held.Count; held.Count > rows.Length / 4; step++)
        {
            if (step % (rows.Length / 7) == 0)
            {
                check([.. held]);
            }

            if (next < rows.Length)
            {
                add(rows[next]);
                held.Add(rows[next++]);
            }

            if (next == rows.Length || step % 4 == 3)
            {
                int place = step * 7919 % held.Count;
                Assert.False(remove(held[place] with { Value = -7777, Weight = -7777 }));
                Assert.True(remove(held[place]));
                Assert.False(remove(held[place]));
                held[place] = held[^1];
                held.RemoveAt(held.Count - 1);
            }
        }
    }
}
