using System.Diagnostics;
using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Benchmarks.Statements;

/// <summary>
/// Statements as applications send them, through the bare driver and through the wrapper in turn, on the same tables.
/// Each case starts with a new data source, so its first runs include reading the catalog and trying the routes.
/// </summary>
internal static class StatementSection
{
    private const int FirstRuns = 20;

    // A quick statement gets many runs, so that the occasional trial of another route counts at its true share.
    private const int LeastRuns = 40, MostRuns = 1000;
    private static readonly TimeSpan EnoughTime = TimeSpan.FromSeconds(1);

    /// <summary>The data stays in shared buffers, and no background work disturbs a timing.</summary>
    public static readonly string[] ServerSettings =
        ["shared_buffers=2GB", "max_wal_size=32GB", "checkpoint_timeout=1d", "autovacuum=off"];

    public enum Setting
    {
        Direct,
        Transaction,

        /// <summary>Nothing is prepared, as behind PgBouncer.</summary>
        Unprepared,
    }

    public static async Task RunAsync(Cases cases, Setting[] settings, string? only, CancellationToken cancellation)
    {
        await using PostgresServer server = await PostgresServer.StartAsync(ServerSettings, cancellation);
        string connectionString = await server.CreateDatabaseAsync() + ";Command Timeout=0;Search Path=cases,public";
        await using NpgsqlConnection sql = new(connectionString);
        await sql.OpenAsync(cancellation);
        await using (TemporalDataSource db = NpgsqlDataSource.Create(connectionString).WithTemporalSql())
        {
            await db.InstallAsync(cancellation);
        }

        Report.Progress($"PostgreSQL {sql.ServerVersion}: loading the tables");
        await sql.ExecuteAsync("create schema cases");
        await sql.ExecuteAsync(cases.Schema);
        await sql.ExecuteAsync("vacuum analyze");
        NpgsqlParameter[][] values = StatementCommands.ReadParameterSets(sql, cases.Parameters);

        foreach (Setting setting in settings)
        {
            List<(Case Case, Timing Timing)> results = [];
            foreach (Case statement in cases.Statements.Where(statement => statement.Name.Contains(only ?? "")))
            {
                results.Add((statement, await TimeAsync(statement, setting, connectionString, values)));
                Print(setting, statement, results[^1].Timing);
            }

            Summarise(setting, results);
        }
    }

    private static async Task<Timing> TimeAsync(
        Case statement, Setting setting, string connectionString, NpgsqlParameter[][] values)
    {
        // Both get a new server process, which has nothing left over from loading or from the case before.
        bool useTransaction = setting == Setting.Transaction;
        await using AdoClient bare = new(NpgsqlDataSource.Create(connectionString), statement.Sql, useTransaction);
        TemporalDataSource db = NpgsqlDataSource.Create(connectionString)
            .WithTemporalSql(options => options.PrepareStatements = setting != Setting.Unprepared);
        await using AdoClient wrapped = new(db, statement.Sql, useTransaction);

        List<(double Bare, double Ours)> runs = [];
        Stopwatch spent = Stopwatch.StartNew();
        for (int run = 0; run < FirstRuns + LeastRuns || (run < MostRuns && spent.Elapsed < EnoughTime); run++)
        {
            // Whichever goes second finds the window's pages in the processor's caches, so they take turns at that.
            NpgsqlParameter[] parameters = values[run % values.Length];
            AdoClient[] order = run % 2 == 0 ? [bare, wrapped] : [wrapped, bare];
            (double Milliseconds, long ResultHash)[] each =
                Array.ConvertAll(order, client => client.Execute(parameters));
            if (each[0].ResultHash != each[1].ResultHash)
            {
                throw new InvalidOperationException($"The answers to \"{statement.Name}\" differ in run {run}.");
            }

            runs.Add((each[run % 2].Milliseconds, each[1 - run % 2].Milliseconds));
        }

        return new(
            runs.Skip(FirstRuns).Average(run => run.Bare),
            runs.Skip(FirstRuns).Average(run => run.Ours),
            runs.Max(run => run.Ours),
            (await wrapped.ExplainAsync(values[0])).Estimates.SingleOrDefault()?.Chosen.Name ?? "passed through");
    }

    private static void Print(Setting setting, Case statement, Timing timing) => Report.Row(
        $"Statements, {setting}, ms",
        ("Case", statement.Gains ? statement.Name : $"{statement.Name} (holds)"),
        ("Bare", Report.Number(timing.Bare)),
        ("Wrapped", Report.Number(timing.Ours)),
        ("Ratio", Report.Times(timing.Ratio)),
        ("Slowest run", Report.Number(timing.Slowest)),
        ("Route", timing.Route));

    private static void Summarise(Setting setting, List<(Case Case, Timing Timing)> results)
    {
        double[] gains =
            [.. results.Where(result => result.Case.Gains).Select(result => result.Timing.Ratio).DefaultIfEmpty(1)];
        string Within(Func<Timing, double> time, SlowdownLimit limit)
        {
            int within = results.Count(result => limit.Allows(time(result.Timing), result.Timing.Bare));
            return $"{within} of {results.Count}";
        }

        Report.Row(
            "Statements",
            ("Setting", $"{setting}"),
            ("Least gain", Report.Times(gains.Min())),
            ("Geometric mean", Report.Times(gains.GeometricMean())),
            ($"Within {SlowdownLimit.Settled}", Within(timing => timing.Ours, SlowdownLimit.Settled)),
            ($"Slowest run within {SlowdownLimit.SingleRun}",
                Within(timing => timing.Slowest, SlowdownLimit.SingleRun)));
    }

    /// <summary>Mean milliseconds after the first runs, and the wrapper's slowest run of all.</summary>
    private sealed record Timing(double Bare, double Ours, double Slowest, string Route)
    {
        public double Ratio => Bare / Ours;
    }
}
