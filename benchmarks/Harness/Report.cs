namespace TemporalSql.Benchmarks.Harness;

/// <summary>Collects results into Markdown tables, and shows them on the error stream as they come.</summary>
internal static class Report
{
    private static readonly OrderedDictionary<string, List<string>> Tables = [];

    /// <summary>Adds a row to the table with this title; the first row's names become its header.</summary>
    public static void Row(string title, params (string Name, string Value)[] cells)
    {
        static string Line(IEnumerable<string> parts) => $"| {string.Join(" | ", parts)} |";
        Tables.TryAdd(title, [Line(cells.Select(cell => cell.Name)), Line(cells.Select(_ => "---"))]);
        Tables[title].Add(Line(cells.Select(cell => cell.Value)));
        Progress($"{title}: {string.Join(", ", cells.Select(cell => $"{cell.Name} {cell.Value}"))}");
    }

    public static void Progress(string text) => Console.Error.WriteLine($"[{DateTime.Now:HH:mm:ss}] {text}");

    public static void Print()
    {
        foreach ((string title, List<string> lines) in Tables)
        {
            Console.WriteLine($"\n### {title}\n\n{string.Join('\n', lines)}");
        }
    }

    /// <summary>About three significant digits.</summary>
    public static string Number(double value) => value switch
    {
        >= 100 => $"{value:N0}",
        >= 10 => $"{value:0.0}",
        >= 1 => $"{value:0.00}",
        _ => $"{value:0.000}",
    };

    public static string Milliseconds(double microseconds) => Number(microseconds / 1000);

    public static string Times(double ratio) => $"{Number(ratio)}x";

    public static double Median(this IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

    public static double GeometricMean(this IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));
}
