using System.Text.Json.Nodes;
using Npgsql;

namespace TemporalSql.Cli.Advice;

/// <summary>The work of one query: the rows it found and discarded, the pages it read, and the index it used.</summary>
internal sealed record Trial(double Found, double Discarded, double Pages, string? Index);

/// <summary>
/// Runs a condition at a few instants, with the table's own indexes. It counts work and not time, so that a busy server
/// gets the same advice as an idle one.
/// </summary>
internal sealed class Trials(Subject subject, Profile profile)
{
    private const int Instants = 5, DrawnFrom = 2000;

    // A query that takes longer is stopped, and taken to scan the table.
    private const string Settings = """
        savepoint trial;
        set local statement_timeout = '2s'; set local jit = off; set local max_parallel_workers_per_gather = 0
        """;

    /// <summary>Null if no row has a start.</summary>
    /// <param name="condition">SQL in which $1 is the instant.</param>
    /// <param name="measure">What the trials are ordered by.</param>
    public async Task<Trial?> MedianAsync(string condition, Func<Trial, double> measure)
    {
        condition += subject.Period.Day is { } day ? $" and {day.Spelling} = $2::date" : "";
        List<Trial> trials = [];
        foreach (object[] instant in await InstantsAsync())
        {
            if (await RunAsync(condition, instant) is not { } trial)
            {
                string count = $"{Subject.Select} count(*) from {subject.Counted} where {condition}";
                long found = subject.Scaled(await subject.Database.OneAsync<long>(count, instant));
                return new(found, profile.Rows - found, subject.Pages, null);
            }

            trials.Add(trial);
        }

        return trials.OrderBy(measure).ElementAtOrDefault(trials.Count / 2);
    }

    private static IEnumerable<JsonNode> SelfAndDescendants(JsonNode? plan) =>
        (plan!["Plans"]?.AsArray() ?? []).SelectMany(SelfAndDescendants).Prepend(plan);

    /// <summary>A start from each fifth of the rows, with its day if it has one.</summary>
    private Task<List<object[]>> InstantsAsync()
    {
        PeriodColumns period = subject.Period;
        string sql = $$"""
            {{Subject.Select}} distinct on (part) to_json(s) #>> '{}', to_json(day) #>> '{}'
            from (select {{period.StartSql}}, {{period.Day?.Spelling ?? "null::date"}},
                         ntile({{Instants}}) over (order by {{period.StartSql}})
                  from {{subject.About(DrawnFrom, profile)}}
                  where {{period.IsFinite(period.StartSql)}}) r (s, day, part)
            order by part, hashtext(row(s, day)::text)
            """;
        return subject.Database.ListAsync<object[]>(sql, row => period.Day is null ? [row[0]] : [row[0], row[1]]);
    }

    private async Task<Trial?> RunAsync(string condition, object[] instant)
    {
        string explain = "explain (analyze, buffers, timing off, format json) "
            + $"{Subject.Select} from {subject.Table.Spelling} where {condition}";
        await subject.Database.ExecuteAsync(Settings);
        JsonNode? plan = null;
        try
        {
            plan = JsonNode.Parse(await subject.Database.OneAsync<string>(explain, instant))![0]!["Plan"];
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.QueryCanceled)
        {
            // The savepoint brings the transaction back.
        }

        await subject.Database.ExecuteAsync("rollback to trial");
        static double Sum(JsonNode node, params string[] names) => names.Sum(name => (double?)node[name] ?? 0);
        return plan is null ? null : new Trial(
            Sum(plan, "Actual Rows"),
            SelfAndDescendants(plan).Sum(node => Sum(node, "Rows Removed by Filter", "Rows Removed by Index Recheck")),
            Sum(plan, "Shared Hit Blocks", "Shared Read Blocks"),
            SelfAndDescendants(plan).Select(node => (string?)node["Index Name"]).FirstOrDefault(name => name != null));
    }
}
