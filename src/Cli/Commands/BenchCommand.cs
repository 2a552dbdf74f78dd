using System.CommandLine;
using TemporalSql.Cli.Server;
using TemporalSql.Cli.Timing;

namespace TemporalSql.Cli.Commands;

internal sealed class BenchCommand : ToolCommand
{
    private readonly Argument<string> _index;
    private readonly Option<int> _runs, _seconds;

    public BenchCommand()
        : base(
            "bench",
            "Time your table with and without its index, and check that the answers are equal. Changes nothing.")
    {
        _index = IndexName();
        _runs = Number("--runs", "The most windows of each size.", 1, 50);
        _seconds = Number("--seconds", "Stop a size after this long, once it has had three windows.", 0, 10);
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Database database = await run.ConnectInstalledAsync();
        BuiltIndex index = await BuiltIndex.FindAsync(database, run.Get(_index)!);
        if (index.End is null)
        {
            throw new ToolException(
                $"Index {index.Known.Spelling} has no end column, so there is no plain predicate to compare it with.",
                $"To time a query, run: temporalsql explain {Words.Shell(index.Known.Spelling)} --at <time> --analyze",
                ExitCode.Refused);
        }

        bool prepared = !await database.IsPooledAsync();
        Contest contest = new(database, index, run.Get(_runs), TimeSpan.FromSeconds(run.Get(_seconds)), prepared);
        List<Outcome> outcomes = await run.Output.WorkAsync($"Timing {index.Known.Spelling}", contest.RunAsync);

        string[] differences = [.. outcomes.SelectMany(outcome => outcome.Differences)];
        bool equal = differences.Length == 0;
        var result = new
        {
            Index = index.Known.Spelling,
            index.Layout,
            Prepared = prepared,
            AnswersEqual = equal,
            Results = outcomes,
        };
        return run.Output.Result(result, passed: equal, show: () =>
        {
            run.Output.Table(
                ["Question", "Runs", "Rows", "Without (ms)", "With (ms)", "Speed-up"], outcomes.Select(Cells));
            string how = prepared ? "prepared" : "not prepared, as a pooler is in between";
            run.Output.Line(
                $"Medians of statements that read whole rows, {how}. "
                    + "\"Without\" is the plain predicate, with the table's own indexes.");
            run.Output.Line(equal
                ? $"The answers were equal in all {Words.Count(outcomes.Sum(one => one.Runs), "run")}."
                : $"The answers DIFFERED in {Words.Count(differences.Length, "run")}, first at {differences[0]}. "
                    + $"Run: temporalsql verify {Words.Shell(index.Known.Spelling)}");
        });
    }

    private static string[] Cells(Outcome one) =>
    [
        one.Question, $"{one.Runs}", $"{one.Rows:N0}", $"{one.WithoutMs:N2}", $"{one.WithMs:N2}", $"{one.Speedup:N1}x",
    ];
}
