using Dapper;

namespace TemporalSql.Benchmarks.Database;

/// <summary>
/// The continuous top-3 over two days, with every instant covered and with one that is not, beside merely fetching the
/// window's rows in rank order.
/// </summary>
internal static class PeriodSection
{
    // The rows that end first, which are as dense as the whole set's and quick to index.
    private const int Share = 20;

    public static async Task RunAsync(Bench bench)
    {
        int rows = bench.Rows / Share;
        long middle = Intervals.Data(bench.Set, bench.Rows).Ends[rows / 2];
        Intervals window = new([middle - Intervals.Day], [middle + Intervals.Day]);
        bench.Sql.Execute($"""
            reset all;
            create table periods as select id, s, e, abs(hashint8(id)) % 1000000 as w from source where id < {rows};
            alter table periods add primary key (id)
            """);

        async Task<string> TimeAsync(string call)
        {
            Contender[] ours =
                bench.Contenders("ours", $"select count(*) from {call}", window, prepared: true, peer: false);
            return Report.Milliseconds((await Race.RunAsync(1, ours))["ours"]);
        }

        foreach (bool uncovered in new[] { false, true })
        {
            bench.Sql.Execute(
                """
                update periods set e = @middle where @uncovered and s < @middle and e > @middle;
                delete from periods where @uncovered and s = @middle;
                select temporalsql.create_index('periods', 's', 'e', weight_column => 'w')
                """,
                new { uncovered, middle = bench.Bound(middle) });
            bench.Sql.Execute("vacuum analyze periods");
            Report.Row(
                "Continuous top-3 in the database, ms",
                ("Data", bench.Set),
                ("Uncovered instant", uncovered ? "yes" : "no"),
                ("_top_periods", await TimeAsync("periods_time_top_periods($1, $2, null, 3)")),
                ("Fetching all the rows", await TimeAsync($"periods_time_top($1, $2, null, {rows})")));
            bench.Sql.UnprepareAll();
            bench.Sql.Execute("select temporalsql.drop_index('periods_time')");
        }

        bench.Sql.Execute("drop table periods");
    }
}
