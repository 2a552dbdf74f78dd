using Dapper;
using Npgsql;

namespace TemporalSql.Benchmarks.Database;

/// <summary>What the index and the tracking cost a writer. Every table also has its primary key.</summary>
internal static class WriteSection
{
    public static async Task RunAsync(Bench bench)
    {
        await SingleRowsAsync(bench);

        // The new rows follow the old ones in time, at the same density, in five turns.
        Intervals next = Intervals.Data(bench.Set, bench.Rows, seed: 3);
        int count = bench.Rows / 4, turn = count / 5;
        await bench.Sql.ExecuteAsync("create table incoming (like source)");
        long[] NextYear(long[] bounds) => [.. bounds[..count].Select(bound => bound + Intervals.Year)];
        bench.Copy("incoming", new(NextYear(next.Starts), NextYear(next.Ends)), bench.Rows);
        await bench.Sql.ExecuteAsync("create index on incoming (id); analyze incoming");

        Dictionary<string, double> seconds = new() { ["bare"] = 0, ["gist"] = 0, ["ritree"] = 0, ["ours"] = 0 };
        for (int i = 0, first = bench.Rows; i < 5; i++, first += turn)
        {
            foreach (string table in seconds.Keys.ToArray())
            {
                bench.Table(table);
                string insert =
                    $"insert into {table} select * from incoming where id >= {first} and id < {first + turn}";
                seconds[table] += Race.Seconds(() => bench.Sql.Execute(insert));
            }
        }

        Report.Row(
            $"Inserting {count:N0} rows, s",
            [
                .. seconds.Select(entry => (entry.Key, Report.Number(entry.Value))),
                ("Ours against GiST", Report.Times(seconds["gist"] / seconds["ours"])),
            ]);
    }

    private static async Task SingleRowsAsync(Bench bench)
    {
        bench.Table("ours");
        bench.Table("tracked");
        await bench.Sql.ExecuteAsync("select temporalsql.track_changes('tracked_time'); reset all");
        long next = 10L * bench.Rows;
        Random random = new(4);

        (string, string)[] cases = [("insert", "on"), ("update", "on"), ("insert", "off"), ("update", "off")];
        foreach ((string write, string flush) in cases)
        {
            Contender Writer(string table)
            {
                string statement = write == "insert"
                    ? $"insert into {table} values ($1, $2, $3)"
                    : $"update {table} set s = $2, e = $3 where id = $1";
                NpgsqlCommand command = new(statement, bench.Sql)
                {
                    Parameters =
                        { new() { Value = 0L }, new() { Value = bench.Bound(0) }, new() { Value = bench.Bound(0) } },
                };
                command.Prepare();
                return new Contender(table, _ =>
                {
                    long start = Intervals.Year + next++ % Intervals.Year;
                    command.Parameters[0].Value = write == "insert" ? next : random.NextInt64(bench.Rows);
                    command.Parameters[1].Value = bench.Bound(start);
                    command.Parameters[2].Value = bench.Bound(start + Intervals.NineMinutes);
                    return (long)command.ExecuteNonQuery();
                });
            }

            await bench.Sql.ExecuteAsync($"set synchronous_commit = {flush}");
            Dictionary<string, double> time = await Race.RunAsync(1000, Writer("ours"), Writer("tracked"));
            Report.Row(
                "Single-row transactions a second, one writer",
                ("Write", write),
                ("synchronous_commit", flush),
                ("Indexed", Report.Number(1e6 / time["ours"])),
                ("Also tracked", Report.Number(1e6 / time["tracked"])),
                ("Kept", $"{time["ours"] / time["tracked"] * 100:0}%"));
        }

        await bench.Sql.ExecuteAsync("reset synchronous_commit");
    }
}
