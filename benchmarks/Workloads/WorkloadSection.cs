using Dapper;
using Npgsql;
using TemporalSql.Benchmarks.Statements;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Benchmarks.Workloads;

/// <summary>Compares the wrapper with an expert's index and rewrite, on each of a list of workloads.</summary>
internal static class WorkloadSection
{
    /// <summary>The summary counts the workloads whose speed is under this fraction of the expert's.</summary>
    private const double LowSpeedupOverExpert = 0.3;

    /// <summary>Returns whether all results were equal.</summary>
    public static async Task<bool> RunAsync(
        Workload[] workloads, WorkloadOptions options, CancellationToken cancellation)
    {
        await using PostgresServer server =
            await PostgresServer.StartAsync(StatementSection.ServerSettings, cancellation);
        await using NpgsqlConnection connection = new($"{server.ConnectionString};Pooling=false");
        string version = await connection.QuerySingleAsync<string>("show server_version");
        string title = $"Workloads on PostgreSQL {version}"
            + (options.UseEntityFramework ? ", through EF Core" : "")
            + (options.UseTransaction ? ", in transactions" : "");

        List<WorkloadResult> results = [];
        foreach (Workload workload in workloads)
        {
            Report.Progress($"{workload.Name}: loading");
            await using WorkloadDatabase indexed =
                await WorkloadDatabase.CreateIndexedAsync(server, workload, options.KeepDatabases);
            await using WorkloadDatabase expert =
                await WorkloadDatabase.CreateExpertAsync(server, workload, options.KeepDatabases);
            results.Add(await new WorkloadTimer(workload, options, indexed.ConnectionString, expert.ConnectionString)
                .MeasureAsync(cancellation));
            AddResultRow($"{title}, ms", workload, results[^1], indexed.IndexError);
        }

        AddSummaryRow(title, results);
        return results.TrueForAll(result => result.Mismatch is null);
    }

    private static void AddResultRow(string title, Workload workload, WorkloadResult result, string? indexError)
    {
        string explanation = (result.Mismatch is null ? "" : $"WRONG RESULT: {result.Mismatch}. ")
            + (indexError is null ? "" : $"index.sql failed: {indexError}. ")
            + $"{result.Plan.Route}: {result.Plan.Reason}";
        Report.Row(
            title,
            ("Workload", workload.Name),
            ("As written", Report.Number(result.AsWritten)),
            ("Expert", Report.Number(result.Expert)),
            ("Wrapper", Report.Number(result.Wrapper)),
            ("Against as written", Report.Times(result.SpeedupOverAsWritten)),
            ("Against the expert", Report.Times(result.SpeedupOverExpert)),
            ("First run", Report.Number(result.WrapperRuns[0])),
            ("Second run", Report.Number(result.WrapperRuns[1])),
            ("Slowest run", Report.Number(result.WrapperRuns.Max())),
            ("Explain", explanation.ReplaceLineEndings(" ").Replace("|", @"\|")));
    }

    private static void AddSummaryRow(string title, List<WorkloadResult> results)
    {
        string FormatMean(Func<WorkloadResult, double> ratio) => Report.Times(results.Select(ratio).GeometricMean());
        string FormatCount(Func<WorkloadResult, bool> predicate) => $"{results.Count(predicate)} of {results.Count}";

        Report.Row(
            title,
            ("Geometric mean against as written", FormatMean(result => result.SpeedupOverAsWritten)),
            ("Against the expert", FormatMean(result => result.SpeedupOverExpert)),
            ($"Under {LowSpeedupOverExpert}x the expert",
                FormatCount(result => result.SpeedupOverExpert < LowSpeedupOverExpert)),
            ($"Within {SlowdownLimit.Settled}",
                FormatCount(result => SlowdownLimit.Settled.Allows(result.Wrapper, result.AsWritten))),
            ($"Slowest run within {SlowdownLimit.SingleRun}",
                FormatCount(result => SlowdownLimit.SingleRun.Allows(result.WrapperRuns.Max(), result.AsWritten))),
            ("Equal results", FormatCount(result => result.Mismatch is null)));
    }
}
