using Dapper;

namespace TemporalSql.Benchmarks.Database;

/// <summary>Both layouts beside GiST, SP-GiST and plain B-trees.</summary>
internal sealed class QuerySection(string[] contenders)
{
    private readonly List<(string Ratio, double Value)> _ratios = [];

    public async Task RunAsync(Bench bench)
    {
        Array.ForEach(contenders, table => bench.Table(table));
        (string, string) data = ("Data", $"{bench.Set}, {bench.Type}");
        string Build(string table) => $"{Report.Number(bench.Table(table).Seconds)} / {bench.Table(table).Bytes >> 20}";
        string chosen =
            bench.Sql.QuerySingle<string>("select layout from temporalsql.indexes where name = 'ours_time'");
        Report.Row("Builds: seconds and MB",
        [
            data, .. contenders.Select(table => (table, Build(table))),
            ("auto chose", chosen),
            ("GiST's time over ours", Report.Times(bench.Table("gist").Seconds / bench.Table("ours").Seconds)),
            ("Our size over GiST's", Report.Number((double)bench.Table("ours").Bytes / bench.Table("gist").Bytes)),
        ]);

        Array.ForEach(contenders, bench.Warm);
        foreach (double share in new[] { 0, 0.001 })
        {
            Intervals windows = Intervals.Windows(share, 20_000);
            (string, string) query = ("Query", Intervals.Describe(share));
            Task<Dictionary<string, double>> RaceAsync(string select, params string[] tables)
            {
                Contender[] Asking(string table) => bench.Contenders(
                    table,
                    $"select {select} from {bench.Source(table, share == 0)}",
                    windows,
                    prepared: true,
                    peer: table is not ("ours" or "ritree"));
                return Race.RunAsync(windows.Count, [.. tables.SelectMany(Asking)]);
            }

            Dictionary<string, double> time = await RaceAsync(Bench.Covered, contenders);
            Report.Row("Prepared count and sum of ids, ms",
            [
                data, query, .. contenders.Select(table => (table, Report.Milliseconds(time[table]))),
                .. contenders[..^2].Select(peer => Ratio($"Ours against {peer}", time[peer] / time["ours"])),
                Ratio("RI-tree against GiST", time["gist"] / time["ritree"]),
            ]);

            Dictionary<string, double> whole = await RaceAsync("*", "gist", "ours");
            string fetch = share == 0 ? "ours_time_fetch_at($1)" : "ours_time_fetch($1, $2)";
            Contender[] Unprepared(string name, string source) =>
                bench.Contenders(name, $"select * from {source}", windows, prepared: false, peer: name == "gist");
            Dictionary<string, double> unprepared = await Race.RunAsync(windows.Count,
            [
                .. Unprepared("gist", bench.Source("gist", share == 0)),
                .. Unprepared("ours", bench.Source("ours", share == 0)),
                .. Unprepared("fetch", fetch),
            ]);
            Report.Row(
                "Whole rows, ms",
                data,
                query,
                ("GiST, prepared", Report.Milliseconds(whole["gist"])),
                ("Ours, prepared", Report.Milliseconds(whole["ours"])),
                Ratio("Whole rows against GiST", whole["gist"] / whole["ours"]),
                ("GiST, unprepared", Report.Milliseconds(unprepared["gist"])),
                Ratio("Unprepared against GiST", unprepared["gist"] / unprepared["ours"]),
                Ratio("Fetch against GiST", unprepared["gist"] / unprepared["fetch"]));
        }
    }

    public void Summarise()
    {
        foreach (IGrouping<string, double> ratio in _ratios.GroupBy(entry => entry.Ratio, entry => entry.Value))
        {
            Report.Row(
                "Geometric means",
                ("Ratio", ratio.Key),
                ("Mean", Report.Times(ratio.GeometricMean())),
                ("Least", Report.Times(ratio.Min())));
        }
    }

    private (string, string) Ratio(string name, double value)
    {
        _ratios.Add((name, value));
        return (name, Report.Times(value));
    }
}
