using Dapper;

namespace TemporalSql.Benchmarks.Database;

/// <summary>Tables as they are found in use, and not as a benchmark would lay them out.</summary>
internal static class ShapeSection
{
    private const int Queries = 20_000;

    public static async Task RunAsync(Bench bench)
    {
        Intervals data = Intervals.Data(bench.Set, bench.Rows);
        await CompareAsync(bench.For("a version history", bench.Type), History(bench.Rows));
        await CompareAsync(bench.For("short, in random order", bench.Type), Shuffled(data));
        await AgedAsync(bench.For(bench.Set, bench.Type), data);
    }

    /// <summary>Each query starts where some row does, so that it meets the rows where they crowd.</summary>
    public static async Task CompareAsync(Bench bench, Intervals data)
    {
        bench.Load(data);
        bench.Warm("gist");
        bench.Warm("ours");
        long[] starts = [.. data.Starts.Where(start => start != Intervals.Open).Order()];
        long span = starts[^(starts.Length / 100 + 1)] - starts[starts.Length / 100];
        long[] picked = new Random(7).GetItems(starts, Queries);
        foreach (double share in new[] { 0, 0.001 })
        {
            Intervals windows = new(picked, [.. picked.Select(start => start + Math.Max(1, (long)(share * span)))]);
            Task<Dictionary<string, double>> RaceAsync(string select)
            {
                Contender[] Asking(string table) => bench.Contenders(
                    table,
                    $"select {select} from {bench.Source(table, share == 0)}",
                    windows,
                    prepared: true,
                    peer: table == "gist");
                return Race.RunAsync(Queries, [.. Asking("gist"), .. Asking("ours")]);
            }

            Dictionary<string, double> counted = await RaceAsync(Bench.Covered), whole = await RaceAsync("*");
            Report.Row(
                "Other data, prepared, ms",
                ("Data", bench.Set),
                ("Rows", $"{data.Count:N0}"),
                ("Query", Intervals.Describe(share)),
                ("Count: GiST", Report.Milliseconds(counted["gist"])),
                ("Ours against it", Report.Times(counted["gist"] / counted["ours"])),
                ("Whole rows: GiST", Report.Milliseconds(whole["gist"])),
                ("Ours against it", Report.Times(whole["gist"] / whole["ours"])));
        }
    }

    /// <summary>Indexes whose parameters were chosen before most of the rows came, beside a fresh one.</summary>
    private static async Task AgedAsync(Bench bench, Intervals data)
    {
        (string Table, string Built, int Rows)[] aged =
            [("grown", "on a tenth of the rows", data.Count / 10), ("filled", "on the empty table", 0)];
        bench.Load(data);
        bench.Warm("ours");
        foreach ((string table, _, int rows) in aged)
        {
            Report.Progress($"building {table}");
            bench.Sql.Execute($"""
                create table {table} as select * from source where id < {rows};
                alter table {table} add primary key (id);
                select temporalsql.create_index('{table}', 's', 'e');
                insert into {table} select * from source where id >= {rows}
                """);
            bench.Sql.Execute($"vacuum analyze {table}");
            bench.Touch(table);
        }

        Intervals instants = Intervals.Windows(0, Queries);
        Contender[] Asking(string table) => bench.Contenders(
            table, $"select {Bench.Covered} from {table}_time_at($1)", instants, prepared: true, peer: false);
        Dictionary<string, double> time =
            await Race.RunAsync(Queries, [.. aged.Select(one => one.Table).Append("ours").SelectMany(Asking)]);
        foreach ((string table, string built, _) in aged)
        {
            bool isDue = bench.Sql.QuerySingle<bool>($"select drifted from temporalsql.status('{table}_time')");
            Report.Row(
                "An instant through an index that was built earlier",
                ("Built", built),
                ("ms", Report.Milliseconds(time[table])),
                ("Of a fresh build's time", Report.Times(time[table] / time["ours"])),
                ("A rebuild is said to be due", isDue ? "yes" : "no"));
        }
    }

    /// <summary>Ten versions of each thing, each ending where the next starts, and the last still open.</summary>
    private static Intervals History(int rows)
    {
        const int Versions = 10;
        Random random = new(8);
        Intervals data = new(new long[rows], new long[rows]);
        foreach (int[] thing in Enumerable.Range(0, rows).Chunk(Versions))
        {
            long[] changes = [.. thing.Select(_ => random.NextInt64(Intervals.Year)).Order().Select((at, i) => at + i)];
            changes.CopyTo(data.Starts, thing[0]);
            changes[1..].Append(Intervals.Open).ToArray().CopyTo(data.Ends, thing[0]);
        }

        Array.Sort(data.Starts, data.Ends);
        return data;
    }

    private static Intervals Shuffled(Intervals data)
    {
        int[] order = [.. Enumerable.Range(0, data.Count)];
        new Random(9).Shuffle(order);
        return new(Array.ConvertAll(order, row => data.Starts[row]), Array.ConvertAll(order, row => data.Ends[row]));
    }
}
