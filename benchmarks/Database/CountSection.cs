using Dapper;

namespace TemporalSql.Benchmarks.Database;

/// <summary>A count over a tenth of the year: through GiST, through the layout, and from the summary.</summary>
internal static class CountSection
{
    public static async Task RunAsync(Bench bench)
    {
        bench.Warm("gist");
        bench.Warm("ours");
        bench.Sql.Execute("create table summed as table source; alter table summed add primary key (id)");
        double build = Race.Seconds(
            () => bench.Sql.Execute("select temporalsql.create_index('summed', 's', 'e', count_summary => true)"));
        bench.Sql.Execute("vacuum analyze summed, summed_time_counts, summed_time_pending");
        bench.Touch("summed", "summed_time_counts");

        Intervals windows = Intervals.Windows(0.1, 20_000);
        string gist = $"select count(*) from {bench.Source("gist", instant: false)}";
        Dictionary<string, double> time = await Race.RunAsync(windows.Count,
        [
            .. bench.Contenders("gist", gist, windows, prepared: true, peer: true),
            .. bench.Contenders("ours", "select ours_time_count($1, $2)", windows, prepared: true, peer: false),
            .. bench.Contenders("summed", "select summed_time_count($1, $2)", windows, prepared: true, peer: false),
        ]);
        Report.Row(
            "A count over 10% of the year, ms",
            ("Data", bench.Set),
            ("GiST", Report.Milliseconds(time["gist"])),
            ("Ours, visiting", Report.Milliseconds(time["ours"])),
            ("Ours, summary", Report.Milliseconds(time["summed"])),
            ("Against GiST", Report.Times(time["gist"] / time["summed"])));
        await SideCosts.ReportAsync(bench, "count summary", "summed", build);
        bench.Sql.Execute("select temporalsql.drop_index('summed_time'); drop table summed");
    }
}
