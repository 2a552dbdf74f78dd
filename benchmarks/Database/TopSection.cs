using Dapper;

namespace TemporalSql.Benchmarks.Database;

/// <summary>
/// Top-10 of one type in 8 at an instant, beside GiST with a sort and beside a (type, weight) B-tree.
/// </summary>
internal static class TopSection
{
    public static async Task RunAsync(Bench bench)
    {
        string second = bench.Type == "bigint" ? "s" : $"extract(epoch from s - '{Intervals.Origin:O}')";
        bench.Sql.Execute("reset all; create extension if not exists btree_gist schema public");
        string[] tables = ["top_gist", "top_btree", "top_ours"];
        foreach (string table in tables)
        {
            // One weight owes nothing to time; the other is the start, with a day's noise.
            Report.Progress($"building {table}");
            bench.Sql.Execute($"""
                create table {table} as
                select *, abs(hashint8(-id)) % 8 as kind, abs(hashint8(id)) % 1000000 as level,
                       ({second} + abs(hashint8(id + 7)) % 86400)::int as rising
                from source;
                alter table {table} add primary key (id);
                """);
        }

        bench.Sql.Execute(
            $"create index on top_gist using gist (kind, {bench.Range}(s, e)) include (s, e, id, level, rising)");
        Intervals instants = Intervals.Windows(0, 20_000);
        foreach (string weight in new[] { "level", "rising" })
        {
            // With the bounds as keys the B-tree tests them without leaving its page.
            bench.Sql.Execute($"reset all; create index on top_btree (kind, {weight} desc, id, s, e)");
            double build = Race.Seconds(() => bench.Sql.Execute($"""
                select temporalsql.create_index('top_ours', 's', 'e',
                    type_column => 'kind', weight_column => '{weight}')
                """));
            bench.Sql.Execute($"vacuum analyze {string.Join(", ", tables)}");
            bench.Touch(tables);

            string best = $"order by {weight} desc, id limit 10";

            // GiST can search by the type only if the value has the column's own type, and may be quicker without.
            string Gist(string kind) =>
                $"select id from top_gist where kind = {kind} and {bench.Range}(s, e) @> $1 {best}";
            string btree = $"select id from top_btree where kind = 3 and s <= $1 and e > $1 {best}";
            const string Ours = "select id from top_ours_time_top_at($1, 3, 10)";
            Contender[] contenders =
            [
                .. bench.Contenders("gist", Gist("3"), instants, prepared: true, peer: true),
                .. bench.Contenders("gist", Gist("3::bigint"), instants, prepared: true, peer: true),
                .. bench.Contenders("btree", btree, instants, prepared: true, peer: true),
                .. bench.Contenders("ours", Ours, instants, prepared: true, peer: false),
            ];

            Dictionary<string, double> time = await Race.RunAsync(instants.Count, contenders);
            Report.Row(
                "Top-10 at an instant, ms",
                ("Data", bench.Set),
                ("Weights", weight),
                ("GiST, then sort", Report.Milliseconds(time["gist"])),
                ("(type, weight)", Report.Milliseconds(time["btree"])),
                ("Ours", Report.Milliseconds(time["ours"])),
                ("Against GiST", Report.Times(time["gist"] / time["ours"])),
                ("Against the better", Report.Times(Math.Min(time["gist"], time["btree"]) / time["ours"])));
            if (weight == "rising")
            {
                await SideCosts.ReportAsync(bench, "top-k", "top_ours", build);
            }

            bench.Sql.UnprepareAll();
            bench.Sql.Execute("select temporalsql.drop_index('top_ours_time')");
        }

        bench.Sql.Execute("drop table top_gist, top_btree, top_ours");
    }
}
