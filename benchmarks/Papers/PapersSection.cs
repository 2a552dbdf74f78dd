using TemporalSql.Benchmarks.Papers.Aitti;
using TemporalSql.Benchmarks.Papers.Hint;
using TemporalSql.Benchmarks.Papers.Tide;
using TemporalSql.Benchmarks.Papers.Typed;

namespace TemporalSql.Benchmarks.Papers;

/// <summary>Repeats each paper's main comparison: all of them as "papers", or one by its own name.</summary>
internal static class PapersSection
{
    private const string All = "papers";

    private static readonly (string Name, Func<Plan, CancellationToken, Task> RunAsync)[] Papers =
    [
        ("paper-hint", (plan, _) => HintPaper.RunAsync(plan)),
        ("paper-aitti", (plan, _) => AittiPaper.RunAsync(plan)),
        ("paper-typed", (plan, _) => TypedPaper.RunAsync(plan)),
        ("paper-tide", TidePaper.RunAsync),
        ("paper-i2b", (plan, _) => I2BPlusPaper.RunAsync(plan)),
    ];

    public static string[] Names => [All, .. Papers.Select(paper => paper.Name)];

    public static async Task RunAsync(Plan plan, CancellationToken cancellation)
    {
        foreach ((string name, Func<Plan, CancellationToken, Task> runAsync) in Papers)
        {
            await (plan.Runs(All, name) ? runAsync(plan, cancellation) : Task.CompletedTask);
        }
    }
}
