using System.Data.Common;
using Dapper;
using Npgsql;

namespace TemporalSql.Benchmarks.Database;

/// <summary>One Dapper query on a table with B-trees on both columns, bare and wrapped.</summary>
internal static class DropInSection
{
    private const string Query = "select id, s, e from dropin where s <= @t and e > @t";

    public static async Task RunAsync(Bench bench)
    {
        bench.Table("dropin");
        Intervals instants = Intervals.Windows(0, 200_000);
        await using TemporalDataSource indexed = NpgsqlDataSource.Create(bench.ConnectionString).WithTemporalSql();
        await using TemporalDataSource strict = Cached(Freshness.Strict);
        await using TemporalDataSource bounded = Cached(Freshness.Bounded(TimeSpan.FromSeconds(1)));
        await Task.WhenAll(strict.WaitForCacheAsync("dropin_time"), bounded.WaitForCacheAsync("dropin_time"));
        await using DbConnection index = await OpenAsync(indexed);
        await using DbConnection fresh = await OpenAsync(strict), aged = await OpenAsync(bounded);

        // Each server process touches every page it will need before the timing.
        DbConnection driver = ((TemporalConnection)index).Driver;
        await driver.ExecuteAsync("select max(note) from dropin_time_overlapping(null, null)");
        await bench.Sql.ExecuteAsync($"""
            {Bench.IndexScansOnly}
            select count(*) from (select from dropin order by s) a;
            select count(*) from (select from dropin order by e) b
            """);

        Contender Asking(string name, DbConnection connection, string? settings = null) => new(
            name,
            query => connection.Query<Span>(Query, new { t = bench.Bound(instants.Starts[query]) }).Sum(row => row.Id),
            settings is null ? null : () => connection.Execute($"reset all; {settings}"));

        Dictionary<string, double> time = await Race.RunAsync(
            instants.Count,
            Asking("bare", bench.Sql, ""),
            Asking("bare", bench.Sql, Bench.IndexScansOnly),
            Asking("index", index),
            bench.AmidCommits(Asking("Strict cache, busy server", fresh)),
            Asking("Strict cache, quiet server", fresh),
            Asking("Bounded cache", aged));
        foreach ((string name, double microseconds) in time)
        {
            Report.Row(
                "An unchanged Dapper instant query",
                ("Through", name),
                ("ms", Report.Number(microseconds / 1000)),
                ("Ratio", Report.Times(time["bare"] / microseconds)));
        }

        // Both use one server process, in turns short enough to show a difference of a percent.
        time = await Race.RunAsync(
            1,
            rounds: 1001,
            TimeSpan.FromMilliseconds(2),
            new Contender("bare", _ => driver.QuerySingle<long>("select 1")),
            new Contender("wrapped", _ => index.QuerySingle<long>("select 1")));
        Report.Row(
            "Passing select 1 through, µs",
            ("Bare", Report.Number(time["bare"])),
            ("Wrapped", Report.Number(time["wrapped"])),
            ("Overhead", $"{(time["wrapped"] / time["bare"] - 1) * 100:0.0}%"));

        TemporalDataSource Cached(Freshness freshness) => NpgsqlDataSource.Create(bench.ConnectionString)
            .WithTemporalSql(options => options.Cache("dropin_time", freshness));

        async Task<DbConnection> OpenAsync(TemporalDataSource source)
        {
            TemporalConnection connection = (TemporalConnection)await source.OpenConnectionAsync();
            StatementPlan plan = await connection.ExplainAsync(Query, new { t = bench.Bound(Intervals.Year / 2) });
            Report.Progress($"{plan.Route}");
            return connection;
        }
    }

    private sealed class Span
    {
        public long Id { get; set; }

        public object? S { get; set; }

        public object? E { get; set; }
    }
}
