using System.Diagnostics;
using TemporalSql.Cli.Commands;

namespace TemporalSql.Cli.SelfTest;

/// <summary>The medians of one question on one layout.</summary>
internal sealed record Times(string Layout, string Question, double PlainMs, double TemporalMs);

/// <summary>
/// The self-test of one layout. It is one transaction that is never committed, so the server itself removes all that
/// was made, also when the connection closes early.
/// </summary>
internal sealed class Trial(IStage stage, string layout, int rows, Action<string> report)
{
    // The first is odd, to have a median. Each window of the second scans the plain table several times.
    private const int TimedWindows = 21, ComparedWindows = 10;

    // An answer holds under 2% of the smallest table.
    private const double ShareOfAScan = 0.1;

    private readonly Tables _tables = new(stage, rows);

    public List<Check> Checks { get; } = [];

    public List<Times> Times { get; } = [];

    public async Task RunAsync()
    {
        // A refusal here is about the user's rights, and says nothing of TemporalSql.
        await ExecuteAsync("begin transaction", $"create schema {_tables.Schema}");
        (string Part, Func<Task<(bool, string)>> Run)[] steps =
        [
            ("routines", InstallAsync), ("tables", FillAsync), ("build", BuildAsync), ("plans", ExplainAsync),
            ("timing", TimeAsync), ("writes", WriteAsync), ("answers", CompareAsync), ("verify", VerifyAsync),
            ("drop", DropAsync),
        ];
        foreach ((string part, Func<Task<(bool, string)>> run) in steps)
        {
            try
            {
                report($"{layout}, {part}");
                (bool ok, string detail) = await run();
                Checks.Add(new Check(layout, part, ok, detail));
            }
            catch (Exception error)
                when (ToolException.From(error) is { Code: ExitCode.BadInput or ExitCode.Refused } cause)
            {
                // The error has ended the transaction, so no further step may run.
                Checks.Add(new Check(layout, part, false, $"{cause.Message} {cause.Remedy}".Trim()));
                break;
            }
        }

        await ExecuteAsync(stage.Rollback);
    }

    private async Task<(bool, string)> InstallAsync() =>
        (true, await stage.InstallIfMissingAsync() ? "installed for this test" : "installed already");

    private async Task<(bool, string)> FillAsync()
    {
        await ExecuteAsync(_tables.Create());
        long count = (await NumbersAsync($"select count(*) from {_tables.Indexed}"))[0];
        return (count == rows, Words.Count(count, "row"));
    }

    private Task<(bool, string)> BuildAsync() => TimedAsync(stage.CreateIndex(_tables.Indexed, layout));

    private Task<(bool, string)> WriteAsync() => TimedAsync(_tables.Change());

    private Task<(bool, string)> DropAsync() => TimedAsync(stage.DropIndex(_tables.Index));

    /// <summary>Judged by rows, since a scan may stop at its first, and a seek may cover the table.</summary>
    private async Task<(bool, string)> ExplainAsync()
    {
        List<string> faults = [];
        long most = 0;
        foreach (Question question in Question.ForTiming(_tables.Index, _tables.Plain))
        {
            List<Access> accesses = await stage.ExplainAsync(question.With, _tables.Windows(1)[0]);
            faults.AddRange(accesses.MaxBy(access => access.Rows) switch
            {
                null or { Rows: 0 } => [$"{question.Name}: the plan shows no rows read"],
                var scan when scan.Rows > ShareOfAScan * rows =>
                    [$"{question.Name}: {scan.Description} read {scan.Rows:N0} rows"],
                _ => [],
            });
            most = accesses.Select(access => access.Rows).Append(most).Max();
        }

        return Verdict(faults, $"they seek: no step read over {Words.Count(most, "row")}");
    }

    private async Task<(bool, string)> TimeAsync()
    {
        List<string> faults = [];
        foreach (Question question in Question.ForTiming(_tables.Index, _tables.Plain))
        {
            // Comparing also warms the pages and the plans.
            faults.AddRange(await DifferencesAsync(question, TimedWindows));
            double plain = await MedianAsync(question.Without), temporal = await MedianAsync(question.With);
            Times.Add(new(layout, question.Name, plain, temporal));
        }

        return Verdict(faults, $"equal answers in {TimedWindows} windows");
    }

    private async Task<(bool, string)> CompareAsync()
    {
        Question[] questions = Question.ForAnswers(_tables.Index, _tables.Plain);
        List<string> faults = [];
        foreach (Question question in questions)
        {
            faults.AddRange(await DifferencesAsync(question, ComparedWindows));
        }

        string names = string.Join(", ", questions.Select(question => question.Name));
        return Verdict(faults, $"equal in {ComparedWindows} windows: {names}");
    }

    private async Task<(bool, string)> VerifyAsync()
    {
        List<string?> parts = await stage.ListAsync(
            stage.Verify(_tables.Index), row => row["ok"] is true ? null : $"{row["part"]}: {row["detail"]}");
        return Verdict([.. parts.OfType<string>()], $"{Words.Count(parts.Count, "part")} in order");
    }

    private static (bool, string) Verdict(List<string> faults, string otherwise) =>
        (faults.Count == 0, faults.Count == 0 ? otherwise : string.Join("; ", faults.Distinct()));

    /// <summary>The first window on which the two answers differ, if there is one.</summary>
    private async Task<string[]> DifferencesAsync(Question question, int windows)
    {
        foreach ((string, object? Value)[] window in _tables.Windows(windows))
        {
            long[] found = await NumbersAsync(question.With, window);
            long[] right = await NumbersAsync(question.Without, window);
            if (!found.SequenceEqual(right))
            {
                string Only(long[] these, long[] others) => Words.Some([.. these.Except(others).Select(id => $"{id}")]);
                return
                [
                    $"{question.Name} from {window[0].Value:s} gave {Words.Count(found.Length, "row")} for "
                        + $"{right.Length:N0}, with [{Only(found, right)}] and without [{Only(right, found)}]",
                ];
            }
        }

        return [];
    }

    private async Task<double> MedianAsync(string sql)
    {
        List<double> times = [];
        foreach ((string, object?)[] window in _tables.Windows(TimedWindows))
        {
            long began = Stopwatch.GetTimestamp();
            await NumbersAsync(sql, window);
            times.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
        }

        return times.Order().ElementAt(TimedWindows / 2);
    }

    /// <summary>In order. The sum of no rows is NULL, and counts as 0.</summary>
    private async Task<long[]> NumbersAsync(string sql, params (string, object?)[] window) =>
        [.. (await stage.ListAsync(sql, row => row.IsDBNull(0) ? 0 : Convert.ToInt64(row[0]), window)).Order()];

    private async Task<(bool, string)> TimedAsync(params IEnumerable<string> statements)
    {
        Stopwatch elapsed = Stopwatch.StartNew();
        await ExecuteAsync(statements);
        return (true, $"{elapsed.Elapsed.TotalSeconds:0.0} s");
    }

    private async Task ExecuteAsync(params IEnumerable<string> statements)
    {
        foreach (string sql in statements)
        {
            await stage.ListAsync(sql, _ => 0);
        }
    }
}
