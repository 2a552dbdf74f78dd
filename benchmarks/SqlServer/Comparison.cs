using System.Data;
using System.Data.Common;
using Dapper;
using Microsoft.Data.SqlClient;

namespace TemporalSql.Benchmarks.SqlServer;

/// <summary>
/// Both layouts, the drop-in provider and the cache, beside B-trees on (start, end) and (end, start).
/// </summary>
internal static class Comparison
{
    private const string Digest = "select count_big(*) + isnull(sum(id), 0)";

    private static readonly DateTime Epoch = new(2026, 1, 1);

    public static async Task RunAsync(string connectionString, string set, int rows, CancellationToken cancellation)
    {
        await using TemporalDataSource db = SqlServerDataSource.Create(connectionString).WithTemporalSql();
        await using SqlConnection plain = new(connectionString);
        await plain.OpenAsync(cancellation);
        await db.InstallAsync(cancellation);
        double Seconds(string sql) => Race.Seconds(() => plain.Execute(sql, commandTimeout: 0));

        Intervals data = Intervals.Data(set, rows);
        Array.ForEach(["btree", "tide", "ritree"], table => Load(plain, table, data));
        double btrees = Seconds("create index by_start on btree (s, e); create index by_end on btree (e, s)");
        double tide = Seconds("exec temporalsql.create_index 'tide', 's', 'e'");
        double ritree = Seconds("exec temporalsql.create_index 'ritree', 's', 'e', @layout = 'ritree'");
        Report.Row(
            "Builds, seconds",
            ("Data", set),
            ("B-trees", Report.Number(btrees)),
            ("TIDE", Report.Number(tide)),
            ("RI-tree", Report.Number(ritree)));

        Seconds("""
            alter database current set change_tracking = on;
            alter database current set allow_snapshot_isolation on
            """);
        Seconds("exec temporalsql.track_changes 'tide_time'");
        await using TemporalDataSource cached =
            SqlServerDataSource.Create(connectionString).WithTemporalSql(options => options.Cache("tide_time"));
        await cached.WaitForCacheAsync("tide_time", cancellation);
        await using DbConnection wrapped = await db.OpenConnectionAsync(cancellation);

        foreach (double share in new[] { 0, 0.001 })
        {
            Intervals windows = Intervals.Windows(share, 20_000);
            (DateTime From, DateTime To) Window(int query) =>
                (Epoch.AddSeconds(windows.Starts[query]), Epoch.AddSeconds(windows.Ends[query]));
            Contender Sql(string name, DbConnection connection, string from) => new(name, query =>
            {
                using DbCommand command = connection.CreateCommand();
                command.CommandText = $"{Digest} from {from}";
                command.Parameters.Add(new SqlParameter("from", SqlDbType.DateTime2) { Value = Window(query).From });
                command.Parameters.Add(new SqlParameter("to", SqlDbType.DateTime2) { Value = Window(query).To });
                return (long)command.ExecuteScalar()!;
            });

            const string Where = "where s < @to and e > @from";
            async ValueTask<long> FromCacheAsync(int query)
            {
                (DateTime from, DateTime to) = Window(query);
                TemporalQuery<DateTime> rows = cached.Index<DateTime>("tide_time").Overlapping(from, to);
                return (await rows.KeysAsync<long>(cancellation)).Sum(id => id + 1);
            }

            StatementPlan plan = await ((TemporalConnection)wrapped)
                .ExplainAsync(
                    $"{Digest} from tide {Where}", new { from = Window(0).From, to = Window(0).To }, cancellation);

            // The B-trees get the best of a cached plan and one made for each window.
            Dictionary<string, double> time = await Race.RunAsync(
                windows.Count,
                Sql("B-trees", plain, $"btree {Where}"),
                Sql("B-trees", plain, $"btree {Where} option (recompile)"),
                Sql("TIDE", plain, "tide_time_overlapping(@from, @to)"),
                Sql("RI-tree", plain, "ritree_time_overlapping(@from, @to)"),
                Sql("Drop-in", wrapped, $"tide {Where}"),
                new Contender("Strict cache", FromCacheAsync));
            Report.Row("Count and sum of ids, ms",
            [
                ("Data", set),
                ("Query", Intervals.Describe(share)),
                .. time.Select(entry => (entry.Key, Report.Milliseconds(entry.Value))),
                ("Drop-in's route", $"{plan.Route}"),
                ("TIDE against B-trees (target on short: 20x)", Report.Times(time["B-trees"] / time["TIDE"])),
            ]);
        }
    }

    private static void Load(SqlConnection connection, string table, Intervals data)
    {
        connection.Execute($"create table {table} (id bigint primary key, s datetime2 not null, e datetime2 not null)");
        using SqlBulkCopy copy =
            new(connection, SqlBulkCopyOptions.TableLock, null) { DestinationTableName = table, BulkCopyTimeout = 0 };
        foreach (int[] ids in Enumerable.Range(0, data.Count).Chunk(100_000))
        {
            using DataTable chunk =
                new() { Columns = { { "id", typeof(long) }, { "s", typeof(DateTime) }, { "e", typeof(DateTime) } } };
            Array.ForEach(
                ids,
                id => chunk.Rows.Add((long)id, Epoch.AddSeconds(data.Starts[id]), Epoch.AddSeconds(data.Ends[id])));
            copy.WriteToServer(chunk);
        }
    }
}
