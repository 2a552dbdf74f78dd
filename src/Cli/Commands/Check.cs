namespace TemporalSql.Cli.Commands;

/// <summary>What was found of one part of an index.</summary>
internal sealed record Check(string Index, string Part, bool Ok, string? Detail)
{
    /// <summary>Checks each index in turn, and shows the results.</summary>
    public static async Task<ExitCode> EachAsync<T>(
        Output output, List<T> indexes, Func<T, string> name, Func<T, Task<List<Check>>> verify)
    {
        List<Check> checks = [];
        await output.WorkAsync("Verifying", async report =>
        {
            foreach (T index in indexes)
            {
                report(name(index));
                checks.AddRange(await verify(index));
            }
        });
        return output.Result(
            checks, () => Show(output, checks, indexes.Count), passed: checks.TrueForAll(check => check.Ok));
    }

    public static void Show(Output output, List<Check> checks, int indexes)
    {
        if (checks.Count > 0)
        {
            output.Table(["Index", "Part", "Result", "Detail"], checks.Select(Cells));
        }

        string counted = $"{Words.Count(indexes, "index", "indexes")}, {Words.Count(checks.Count, "check")}";
        output.Line($"{counted}, {checks.Count(check => !check.Ok)} failed.");
    }

    private static string[] Cells(Check one) => [one.Index, one.Part, one.Ok ? "ok" : "FAILED", one.Detail ?? ""];
}
