using Dapper;

namespace TemporalSql.Benchmarks.Database;

/// <summary>
/// Allen's relations beside the same predicate, which gets the best of GiST and of B-trees on both columns.
/// </summary>
internal static class RelationSection
{
    // Each with the range condition that lets GiST narrow it.
    private static readonly (string Name, string Predicate, string Range)[] Relations =
    [
        ("meets", "e = $1 and $2 is not null", "-|- R($1, null)"),
        ("met_by", "s = $2 and $1 is not null", "@> $2"),
        ("overlaps", "s < $1 and $1 < e and e < $2", "@> $1 and R(s, e) &< R($1, $2)"),
        ("overlapped_by", "$1 < s and s < $2 and $2 < e", "@> $2 and R(s, e) &> R($1, $2)"),
        ("starts", "s = $1 and e < $2", "<@ R($1, $2)"),
        ("started_by", "s = $1 and e > $2", "@> R($1, $2)"),
        ("during", "s > $1 and e < $2", "<@ R($1, $2)"),
        ("contains", "s < $1 and e > $2", "@> R($1, $2)"),
        ("finishes", "e = $2 and s > $1", "<@ R($1, $2)"),
        ("finished_by", "e = $2 and s < $1", "@> R($1, $2)"),
        ("equals", "s = $1 and e = $2", "= R($1, $2)"),
    ];

    public static async Task RunAsync(Bench bench)
    {
        Array.ForEach(["gist", "btrees", "ours", "ritree", "dropin"], bench.Warm);

        // A row's own bounds give the relations that need an equal one something to find; the others get 0.1% windows.
        Intervals data = Intervals.Data(bench.Set, bench.Rows), wide = Intervals.Windows(0.001, 20_000);
        Random random = new(6);
        int[] picked = [.. Enumerable.Range(0, wide.Count).Select(_ => random.Next(data.Count))];
        Intervals own =
            new(Array.ConvertAll(picked, row => data.Starts[row]), Array.ConvertAll(picked, row => data.Ends[row]));
        foreach ((string name, string predicate, string range) in Relations)
        {
            const string Select = $"select {Bench.Covered} from";
            Intervals windows = predicate.Contains('=') ? own : wide;
            string narrowing = $"R(s, e) {range}".Replace("R(", $"{bench.Range}(");
            Contender[] Peer(string from) =>
                bench.Contenders("peer", $"{Select} {from}", windows, prepared: true, peer: true);
            Contender[] Ours(string table) => bench.Contenders(
                table, $"{Select} {table}_time_related('{name}', $1, $2)", windows, prepared: true, peer: false);

            Contender[] contenders =
            [
                .. Peer($"btrees where {predicate}"),
                .. Peer($"gist where {narrowing} and {predicate}"),
                .. Ours("dropin"), .. Ours("ours"), .. Ours("ritree"),
            ];
            Dictionary<string, double> time =
                await Race.RunAsync(windows.Count, rounds: 15, TimeSpan.FromMilliseconds(15), contenders);
            Report.Row(
                "Allen's relations in the database",
                ("Data", bench.Set),
                ("Relation", name),
                ("Peer, ms", Report.Milliseconds(time["peer"])),
                ("TIDE with the same B-trees", Report.Times(time["peer"] / time["dropin"])),
                ("TIDE alone", Report.Times(time["peer"] / time["ours"])),
                ("RI-tree alone", Report.Times(time["peer"] / time["ritree"])));
        }

        bench.Sql.Execute("reset all");
    }
}
