namespace TemporalSql.Cli.Advice;

/// <summary>A table in which a row may hold until the next row of its key.</summary>
internal sealed record StartOnlyFinding(string Table, string Start, string[] Key)
{
    /// <summary>The start-only index that it has; null if none.</summary>
    public string? Index { get; init; }

    /// <summary>The command that builds the index; null if it is built.</summary>
    public string? Command { get; init; }

    public void Show(Output output)
    {
        string scope = Key.Length == 0 ? "" : $" of each {string.Join(" and ", Key)}";
        output.Line($"{Table} ({Start}), with no end column");
        output.Line($"  A start-only index serves queries for the latest row{scope} at an instant.");
        output.Line($"  {Command ?? $"Indexed by {Index}."}");
        output.Line();
    }
}
