using Dapper;

namespace TemporalSql.Benchmarks.Database;

/// <summary>A table of 10,000 windows joined to the data, through GiST and through a LATERAL call.</summary>
internal static class JoinSection
{
    public static async Task RunAsync(Bench bench)
    {
        bench.Warm("gist");
        bench.Warm("ours");
        foreach (int minutes in new[] { 1, 60 })
        {
            bench.Sql.Execute("reset all; create table windows (like source)");
            bench.Copy("windows", Intervals.Windows(minutes * 60.0 / Intervals.Year, 10_000), 0);
            bench.Sql.Execute("analyze windows");

            const string Select = "select (count(*) + sum(t.id # w.id))::bigint from windows w";
            Intervals once = new([0], [0]);
            string gist = $"{Select} join gist t on {bench.Range}(t.s, t.e) && {bench.Range}(w.s, w.e)";
            string ours = $"{Select}, lateral ours_time_overlapping(w.s, w.e) t";
            Dictionary<string, double> time = await Race.RunAsync(1, rounds: 5, TimeSpan.FromMilliseconds(1),
            [
                .. bench.Contenders("gist", gist, once, prepared: true, peer: true),
                .. bench.Contenders("ours", ours, once, prepared: true, peer: false),
            ]);
            Report.Row(
                "Joining 10,000 windows, ms",
                ("Data", bench.Set),
                ("Window", $"{minutes} min"),
                ("GiST", Report.Milliseconds(time["gist"])),
                ("Ours", Report.Milliseconds(time["ours"])),
                ("Ratio", Report.Times(time["gist"] / time["ours"])));
            bench.Sql.UnprepareAll();
            bench.Sql.Execute("drop table windows");
        }
    }
}
