using Dapper;
using Npgsql;

namespace TemporalSql.Benchmarks.Database;

/// <summary>
/// What top-k or a count summary costs in space and in writes, beside a copy of the table with the layout alone.
/// </summary>
internal static class SideCosts
{
    public static async Task ReportAsync(Bench bench, string kind, string table, double buildSeconds)
    {
        NpgsqlConnection sql = bench.Sql;
        sql.Execute($"""
            reset all;
            create table alone as table {table};
            alter table alone add primary key (id);
            select temporalsql.create_index('alone', 's', 'e');
            analyze alone
            """);
        (long side, long trees) = sql.QuerySingle<(long, long)>(
            $"""
            select a.side_bytes, a.index_bytes - b.index_bytes
            from temporalsql.status('{table}_time') a, temporalsql.status('alone_time') b
            """);
        string rest = string.Join(
            ", ",
            sql.Query<string>(
                "select attname from pg_attribute where attrelid = 'alone'::regclass and attnum > 1 order by attnum"));

        // New rows are copies of old ones from all over the year, so they meet the structures where those are fullest.
        long next = 10L * bench.Rows;
        Random random = new(5);
        async Task<string> KeptAsync(string statement, int rows)
        {
            Contender Writer(string name)
            {
                NpgsqlCommand command = new(statement.Replace("{t}", name), sql)
                {
                    Parameters = { new() { Value = 0L }, new() { Value = 0L } },
                };
                command.Prepare();
                return new Contender(name, _ =>
                {
                    (command.Parameters[0].Value, command.Parameters[1].Value) =
                        (random.NextInt64(bench.Rows - rows), next += rows);
                    return (long)command.ExecuteNonQuery();
                });
            }

            Dictionary<string, double> time = await Race.RunAsync(1000, Writer("alone"), Writer(table));
            return $"{Report.Number(time["alone"] / rows)} / {Report.Number(time[table] / rows)}";
        }

        sql.Execute("set synchronous_commit = off");
        string minute = bench.Type == "bigint" ? "60" : "'1 minute'";
        string insert = $"insert into {{t}} select $2, {rest} from {{t}} where id = $1";
        string update = $"update {{t}} set e = e + {minute} where id = $1 and $2 > 0";
        string bulk = $"insert into {{t}} select $2 + id - $1, {rest} from {{t}} where id >= $1 and id < $1 + 1000";
        Report.Row(
            "Top-k and counts; writes in µs a row, without / with",
            ("Data", bench.Set),
            ("Kind", kind),
            ("Tables, MB", $"{side / 1048576.0:0.#}"),
            ("More B-trees, MB", $"{trees >> 20}"),
            ("Whole build, s", Report.Number(buildSeconds)),
            ("Insert", await KeptAsync(insert, 1)),
            ("Update", await KeptAsync(update, 1)),
            ("Insert 1,000", await KeptAsync(bulk, 1000)));
        sql.UnprepareAll();
        sql.Execute("reset all; select temporalsql.drop_index('alone_time'); drop table alone");
    }
}
