using System.Data;
using System.Diagnostics;
using Npgsql;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Timing;

/// <summary>The medians of one kind of question, and the windows on which the two answers differed.</summary>
internal sealed record Outcome(
    string Question, int Runs, long Rows, double WithoutMs, double WithMs, List<string> Differences)
{
    public double Speedup => Math.Round(WithoutMs / WithMs, 2);
}

/// <summary>Runs the plain predicate and the index's function on the same windows, warm.</summary>
internal sealed class Contest(Database database, BuiltIndex index, int runs, TimeSpan budget, bool prepare)
{
    // Starts to draw windows from. The narrowest window, 0.1%, then spans ten of them.
    private const int Sample = 10_000;

    // The fewest runs of which a median can ignore one, however slow they are.
    private const int FewestRuns = 3;

    private static readonly (string Question, double Share)[] Questions =
        [("instant", 0), ("0.1% window", 0.001), ("1% window", 0.01)];

    public async Task<List<Outcome>> RunAsync(Action<string> report)
    {
        report("sampling the table");
        List<string> starts = await StartsAsync();
        if (starts.Count == 0)
        {
            throw new ToolException(
                $"{index.Known.Table} has no rows with a start, so there is nothing to time.",
                "Load some rows first.",
                ExitCode.Refused);
        }

        // Windows span a share of the starts, not of the calendar, which a single stray date could stretch.
        List<Outcome> outcomes = [];
        foreach ((string question, double share) in Questions)
        {
            int width = (int)Math.Ceiling(share * starts.Count);
            if (width < starts.Count)
            {
                Random random = new(width);
                object[] WindowAt(int first) => width == 0 ? [starts[first]] : [starts[first], starts[first + width]];
                IEnumerable<object[]> windows =
                    Enumerable.Range(0, runs).Select(_ => WindowAt(random.Next(starts.Count - width)));
                outcomes.Add(await RaceAsync(question, width == 0, windows, report));
            }
        }

        return outcomes;
    }

    private static T Median<T>(List<T> values) => values.Order().ElementAt(values.Count / 2);

    private async Task<List<string>> StartsAsync()
    {
        long rows = await database.OneAsync<long>($"select count(*) from {index.Known.Table}");
        string start = index.Start.IsRange ? $"lower({index.Start.Spelling})" : index.Start.Spelling;
        string sample = $$"""
            select to_json(s) #>> '{}'
            from (select distinct {{start}}
                  from {{index.Known.Table}} tablesample bernoulli ($1::real) repeatable (0)) d (s)
            where s is not null
            order by s
            """;
        double percent = Math.Min(100, 100.0 * Sample / Math.Max(rows, 1));
        return await database.ListAsync(sample, row => row.GetString(0), percent);
    }

    /// <summary>The predicate as its users would write it, so that the table's own indexes can serve it.</summary>
    private string Plain(bool instant)
    {
        (string from, string to) = ($"$1::{index.Type.Name}", $"${(instant ? 1 : 2)}::{index.Type.Name}");
        if (index.Start.IsRange)
        {
            string test = instant ? $"@> {from}" : $"&& {index.Type.Range}({from}, {to})";
            return $"{index.Start.Spelling}::{index.Type.Range} {test}";
        }

        static string Test(UserColumn column, string test) =>
            column.MayBeNull ? $"({column.Spelling} is null or {column.Spelling} {test})" : $"{column.Spelling} {test}";

        (string before, string after) = (instant || index.IncludesEnd ? "<=" : "<", index.IncludesEnd ? ">=" : ">");
        return $"{Test(index.Start, $"{before} {to}")} and {Test(index.End!, $"{after} {from}")}";
    }

    private async Task<Outcome> RaceAsync(
        string question, bool instant, IEnumerable<object[]> windows, Action<string> report)
    {
        string call = instant
            ? $"{index.Known.Function("_at")}($1)"
            : $"{index.Known.Function("_overlapping")}($1, $2)";
        string[] sources = [$"{index.Known.Table} t where {Plain(instant)}", $"{call} t"];
        List<double>[] times = [[], []];
        List<long> rows = [];
        List<string> differences = [];
        Stopwatch spent = Stopwatch.StartNew();
        foreach (object[] window in windows.TakeWhile(_ => rows.Count < FewestRuns || spent.Elapsed < budget))
        {
            report($"{question}, run {rows.Count + 1}");

            // One snapshot, so that a writer cannot make the answers differ. Comparing them also warms the pages.
            await using NpgsqlTransaction snapshot =
                await database.Connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, database.Cancellation);
            (long Rows, string? Digest) without = await DigestAsync(sources[0], window);
            (long Rows, string? Digest) with = await DigestAsync(sources[1], window);
            rows.Add(without.Rows);
            if (without != with)
            {
                string other = with.Rows == without.Rows ? "other rows" : $"{with.Rows:N0}";
                differences.Add(
                    $"{string.Join(" to ", window)}: "
                        + $"{Words.Count(without.Rows, "row")} without the index, and {other} with it");
            }

            // They take turns to go first.
            foreach (int source in new[] { rows.Count % 2, 1 - (rows.Count % 2) })
            {
                times[source].Add(await TimeAsync(sources[source], window));
            }
        }

        return new Outcome(question, rows.Count, Median(rows), Median(times[0]), Median(times[1]), differences);
    }

    private async Task<(long, string?)> DigestAsync(string source, object[] window)
    {
        string sql = $"select count(*), sum(hashtextextended(row(t.*)::text, 0))::text from {source}";
        return (await database.ListAsync(sql, row => (row.GetInt64(0), row[1] as string), window))[0];
    }

    /// <summary>
    /// Whole rows are read, as an application would, but not sent, which would only time the network.
    /// </summary>
    private async Task<double> TimeAsync(string source, object[] window)
    {
        await using NpgsqlCommand command = database.Command($"select count(t.*) from {source}", window);
        await (prepare ? command.PrepareAsync(database.Cancellation) : Task.CompletedTask);
        long began = Stopwatch.GetTimestamp();
        await command.ExecuteScalarAsync(database.Cancellation);
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    }
}
