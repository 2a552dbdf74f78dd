namespace TemporalSql.Benchmarks.Memory;

/// <summary>
/// A TemporalCollection that changes between its queries: held to each kind of index, left to choose, and beside the
/// bare tree. A move removes an item and adds it again, and a query reads the items at an instant.
/// </summary>
internal static class ChurnSection
{
    private const int Queries = 100_000, Rounds = 3;

    // Long enough for several rebuilds, which a median of short turns would drop.
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(400);

    public static async Task RunAsync(Plan plan)
    {
        foreach ((string set, int share) in new[] { ("short", 100), ("short", 10), ("mixed", 10), ("long", 10) })
        {
            Interval<int>[] items = TimeSplitSection.Items(set, plan.Rows / share);
            foreach (double moves in new[] { 0.1, 1, 100 })
            {
                await RaceAsync(set, items, moves);
            }
        }
    }

    private static async Task RaceAsync(string set, Interval<int>[] items, double moves)
    {
        long[] instants = Intervals.Windows(0, Queries).Starts;
        Contender Moving(string name, ICollection<Interval<int>> held, Func<long, long> sumAt)
        {
            (int next, double due) = (0, 0);
            return new(name, query =>
            {
                for (due += moves; due >= 1; due--, next = (next + 1) % items.Length)
                {
                    held.Remove(items[next]);
                    held.Add(items[next]);
                }

                return sumAt(instants[query]);
            });
        }

        Contender Everyday(string name, bool? inTree)
        {
            TemporalCollection<Interval<int>, long> held =
                new(item => item.Start, item => item.End, includesEnd: true) { PinnedToTree = inTree };
            held.AddRange(items);
            return Moving(name, held, instant => Sum(held.At(instant).GetEnumerator()));
        }

        IntervalCollection<int> bare = new(items);
        Contender[] contenders =
        [
            Everyday("HINT", false), Everyday("I2B+", true), Everyday("Chosen", null),
            Moving("IntervalCollection", bare, instant => Sum(((List<Interval<int>>)bare.At(instant)).GetEnumerator())),
        ];
        Dictionary<string, double> times = await Race.RunAsync(Queries, Rounds, Turn, contenders);
        Report.Row(
            "TemporalCollection under changes, µs for a query and the moves before it",
            [
                ("Data", set), ("Items", $"{items.Length:N0}"), ("Moves a query", $"{moves}"),
                .. contenders.Select(one => (one.Name, Report.Number(times[one.Name]))),
            ]);
    }

    private static long Sum<TItems>(TItems items)
        where TItems : struct, IEnumerator<Interval<int>>
    {
        long sum = 0;
        while (items.MoveNext())
        {
            sum += items.Current.Value;
        }

        items.Dispose();
        return sum;
    }
}
