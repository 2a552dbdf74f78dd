using System.CommandLine;
using TemporalSql.Benchmarks.DuckDb;

Option<int> rows = new("--rows")
{
    Description = "Rows on each side of the even join. The uneven one has a hundredth of them, and ten times as many.",
    DefaultValueFactory = _ => 1_000_000,
};
RootCommand root = new("Times overlap joins in memory beside DuckDB and prints a Markdown table.") { rows };
root.SetAction(async (given, _) =>
{
    int size = given.GetValue(rows);
    await JoinComparison.RunAsync(size, size);
    await JoinComparison.RunAsync(size / 100, 10 * size);
    Report.Print();
});
return await root.Parse(args).InvokeAsync();
