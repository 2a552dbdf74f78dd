using Dapper;
using Npgsql;

namespace TemporalSql.Benchmarks.Database;

/// <summary>A cached instant through the typed API, beside a prepared GiST query on an open connection.</summary>
internal static class CacheSection
{
    public static Task RunAsync(Bench bench) =>
        bench.Type == "bigint"
            ? RunAsync(bench, second => second)
            : RunAsync(bench, second => Intervals.Origin.AddSeconds(second));

    private static async Task RunAsync<T>(Bench bench, Func<long, T> bound)
        where T : struct, IComparable<T>
    {
        const string Index = "tracked_time";
        bench.Table("tracked");
        bench.Warm("gist");
        await bench.Sql.ExecuteAsync($"select temporalsql.track_changes('{Index}')");
        await using TemporalDataSource bounded = Open(Freshness.Bounded(TimeSpan.FromSeconds(1)));
        double load = Race.Seconds(() => bounded.WaitForCacheAsync(Index).Wait());
        await using TemporalDataSource strict = Open(Freshness.Strict);
        await strict.WaitForCacheAsync(Index);
        Report.Row("Cache load", ("Rows", $"{bench.Rows:N0}"), ("Seconds", Report.Number(load)),
            ("Bytes a row", Report.Number((double)bounded.GetCacheStatus(Index).Bytes / bench.Rows)));

        Intervals instants = Intervals.Windows(0, 200_000);
        foreach ((bool keys, bool busy) in new[] { (false, false), (true, false), (false, true), (true, true) })
        {
            async ValueTask<long> AskAsync(TemporalDataSource db, int query)
            {
                TemporalQuery<T> at = db.Index<T>(Index).At(bound(instants.Starts[query]));
                return keys ? (await at.KeysAsync<long>()).Sum() : await at.CountAsync();
            }

            string gist = $"select {(keys ? "id" : "count(*)")} from {bench.Source("gist", instant: true)}";
            Contender[] contenders =
            [
                .. bench.Contenders("gist", gist, instants, prepared: true, peer: true),
                new("strict", query => AskAsync(strict, query)),
                new("bounded", query => AskAsync(bounded, query)),
            ];
            Contender AmidCommits(Contender one) => one.Name == "bounded" ? one : bench.AmidCommits(one);

            Dictionary<string, double> time =
                await Race.RunAsync(instants.Count, busy ? [.. contenders.Select(AmidCommits)] : contenders);

            Report.Row(
                "A cached instant, µs",
                ("Answer", keys ? "keys" : "count"),
                ("Server", busy ? "busy" : "quiet"),
                ("GiST", Report.Number(time["gist"])),
                ("Strict", Report.Number(time["strict"])),
                ("Ratio", Report.Times(time["gist"] / time["strict"])),
                ("Bounded", Report.Number(time["bounded"])),
                ("Ratio", Report.Times(time["gist"] / time["bounded"])));
        }

        TemporalDataSource Open(Freshness freshness) =>
            NpgsqlDataSource.Create(bench.ConnectionString).WithTemporalSql(options => options.Cache(Index, freshness));
    }
}
