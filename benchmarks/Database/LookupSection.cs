using Dapper;

namespace TemporalSql.Benchmarks.Database;

/// <summary>Points joined to disjoint ranges of very unequal size, as in looking up IP addresses.</summary>
internal static class LookupSection
{
    private const int Ranges = 150_000, Points = 100_000;

    public static async Task RunAsync(Bench shared)
    {
        // Blocks of 2^8 to 2^24 addresses, each size 0.55 times as common as the one before, with a gap after a tenth.
        Random random = new(10);
        Intervals ranges = new(new long[Ranges], new long[Ranges]);
        long next = 0;
        for (int i = 0; i < Ranges; i++)
        {
            long size = 256L << (int)Math.Min(16, Math.Log(1 - random.NextDouble(), 0.55));
            (ranges.Starts[i], ranges.Ends[i]) = (next, next + size);
            next += size + (random.Next(10) == 0 ? 1024 : 0);
        }

        long[] points = [.. Enumerable.Range(0, Points).Select(_ => random.NextInt64(next))];
        Bench bench = shared.For("address blocks", "bigint");
        bench.Load(ranges);
        bench.Sql.Execute("create table points (like source)");
        bench.Copy("points", new(points, points), 0);
        bench.Sql.Execute("analyze points");
        Array.ForEach(["gist", "btrees", "ours"], bench.Warm);

        Contender[] Joining(string name, string join) => bench.Contenders(
            name,
            $"select (count(*) + sum(t.id # p.id))::bigint from points p {join}",
            new([0], [0]),
            prepared: true,
            peer: name != "ours");
        Dictionary<string, double> time = await Race.RunAsync(1, rounds: 5, TimeSpan.FromMilliseconds(1),
        [
            .. Joining("gist", "join gist t on int8range(t.s, t.e) @> p.s"),
            .. Joining("ours", ", lateral ours_time_at(p.s) t"),
            .. Joining(
                "by hand",
                "join lateral (select id, e from btrees where s <= p.s order by s desc limit 1) t on t.e > p.s"),
        ]);
        Report.Row(
            $"Joining {Points:N0} points to {Ranges:N0} disjoint ranges, ms",
            ("GiST", Report.Milliseconds(time["gist"])),
            ("Ours", Report.Milliseconds(time["ours"])),
            ("Against GiST", Report.Times(time["gist"] / time["ours"])),
            ("order by s desc limit 1", Report.Milliseconds(time["by hand"])),
            ("Against that", Report.Times(time["by hand"] / time["ours"])));
    }
}
