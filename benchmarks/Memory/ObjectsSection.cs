using System.Runtime.InteropServices;

namespace TemporalSql.Benchmarks.Memory;

/// <summary>
/// A TemporalCollection of objects with DateTime bounds, beside a HintIndex whose user converts to closed ticks and
/// keeps an array of the objects. Each reads a field of every match, or counts the matches.
/// </summary>
internal static class ObjectsSection
{
    // Many short turns, since the two differ by less than the machine's noise; and new queries for each.
    private const int Rounds = 299, Queries = 1_000_000;
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(3);
    private static readonly DateTime NewYear = new(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static async Task RunAsync(Plan plan)
    {
        foreach (string set in plan.Sets)
        {
            Intervals data = Intervals.Data(set, plan.Rows);
            Booking[] all =
                [.. data.Starts.Select((start, id) => new Booking(id, TimeOf(start), TimeOf(data.Ends[id])))];
            HintIndex raw = new([.. all.Select(one => one.From.Ticks)], [.. all.Select(one => one.To.Ticks - 1)]);
            TemporalCollection<Booking, DateTime> bookings = all.ToTemporalCollection(one => one.From, one => one.To);
            foreach (double share in new[] { 0, 0.001 })
            {
                await RaceAsync(set, share, all, raw, bookings);
            }
        }
    }

    private static DateTime TimeOf(long second) => NewYear.AddSeconds(second);

    private static async Task RaceAsync(
        string set, double share, Booking[] all, HintIndex raw, TemporalCollection<Booking, DateTime> bookings)
    {
        Intervals windows = Intervals.Windows(share, Queries);
        (DateTime[] from, DateTime[] to) = ([.. windows.Starts.Select(TimeOf)], [.. windows.Ends.Select(TimeOf)]);
        long Last(int query) => share == 0 ? to[query].Ticks : to[query].Ticks - 1;
        TemporalMatches<Booking, DateTime> Ask(int query) =>
            share == 0 ? bookings.At(from[query]) : bookings.Overlapping(from[query], to[query]);

        List<int> rows = [];
        long ByHand(int query)
        {
            rows.Clear();
            RowListSink sink = new(rows);
            raw.Overlapping(from[query].Ticks, Last(query), ref sink);
            long sum = 0;
            foreach (int row in CollectionsMarshal.AsSpan(rows))
            {
                sum += all[row].Id;
            }

            return sum;
        }

        long ByCollection(int query)
        {
            long sum = 0;
            foreach (Booking booking in Ask(query))
            {
                sum += booking.Id;
            }

            return sum;
        }

        (string Answer, Func<int, long> Raw, Func<int, long> Ours)[] races =
        [
            ("objects", ByHand, ByCollection),
            ("count", query => raw.CountOverlapping(from[query].Ticks, Last(query)), query => Ask(query).Count),
        ];
        foreach ((string answer, Func<int, long> byHand, Func<int, long> ours) in races)
        {
            Dictionary<string, double> times =
                await Race.RunAsync(Queries, Rounds, Turn, new Contender("raw", byHand), new Contender("ours", ours));
            Report.Row(
                "TemporalCollection beside HintIndex, µs a query",
                ("Data", set),
                ("Query", Intervals.Describe(share)),
                ("Answer", answer),
                ("HintIndex", Report.Number(times["raw"])),
                ("TemporalCollection", Report.Number(times["ours"])),
                ("Speed kept", $"{100 * times["raw"] / times["ours"]:0}%"));
        }
    }

    private sealed record Booking(int Id, DateTime From, DateTime To);
}
