using System.Data;
using System.Data.Common;
using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Benchmarks.Database;

/// <summary>
/// Whole rows at an instant behind PgBouncer, where nothing is prepared: an unchanged statement through the provider,
/// beside one that is written for GiST through the bare driver.
/// </summary>
internal static class PoolerSection
{
    private const string Query = "select * from dropin where s <= @t and e > @t";

    // Enough for the provider to have tried every route.
    private const int SettlingRuns = 100;

    public static async Task RunAsync(Bench bench)
    {
        if (!PgBouncer.IsInstalled)
        {
            Report.Progress("leaving out the pooler: install PgBouncer to measure it");
            return;
        }

        bench.Warm("gist");
        bench.Warm("dropin");
        await using PgBouncer pooler = await PgBouncer.StartAsync(bench.ConnectionString);
        await using NpgsqlDataSource bare = NpgsqlDataSource.Create(pooler.ConnectionString);
        await using TemporalDataSource db = NpgsqlDataSource.Create(pooler.ConnectionString).WithTemporalSql();
        await using DbConnection driver = await bare.OpenConnectionAsync();
        await using TemporalConnection wrapped = (TemporalConnection)await db.OpenConnectionAsync();

        Intervals instants = Intervals.Windows(0, 200_000);
        Contender Asking(string name, DbConnection connection, string text) => new(name, query =>
        {
            using IDataReader reader =
                connection.ExecuteReader(text, new { t = bench.Bound(instants.Starts[query]) });
            long digest = 0;
            while (reader.Read())
            {
                digest += reader.GetInt64(0);
            }

            return digest;
        });

        Contender ours = Asking("ours", wrapped, Query);
        object midyear = new { t = bench.Bound(Intervals.Year / 2) };
        await wrapped.ExplainAsync(Query, midyear);
        for (int query = 0; query < SettlingRuns; query++)
        {
            await ours.Run(query);
        }

        // A pooler keeps no session's settings, so the peer too has the default ones.
        Dictionary<string, double> time = await Race.RunAsync(
            instants.Count, Asking("gist", driver, $"select * from gist where {bench.Range}(s, e) @> @t"), ours);
        Report.Progress((await wrapped.ExplainAsync(Query, midyear)).Reason);
        Report.Row(
            "Whole rows at an instant behind PgBouncer, ms",
            ("GiST", Report.Milliseconds(time["gist"])),
            ("The provider", Report.Milliseconds(time["ours"])),
            ("Ratio", Report.Times(time["gist"] / time["ours"])));
    }
}
