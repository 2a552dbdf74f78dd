using System.CommandLine;
using System.Globalization;
using TemporalSql.Benchmarks.SqlServer;
using TemporalSql.SqlServer.Tests.Live;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
Option<int> rows = new("--rows") { Description = "Rows in each data set.", DefaultValueFactory = _ => 2_000_000 };
rows.Validators.Add(given =>
{
    if (given.Tokens is [var token] && int.TryParse(token.Value, out int count) && count < 1)
    {
        given.AddError($"A data set cannot have {count} rows. Pass a positive number.");
    }
});
Option<string[]> sets = new("--sets")
{
    Description = "Data sets to use.",
    AllowMultipleArgumentsPerToken = true,
    DefaultValueFactory = _ => ["short", "long"],
};
sets.AcceptOnlyFromAmong("short", "long");
RootCommand root =
    new("Measures TemporalSql on SQL Server beside plain B-trees, and prints Markdown tables.") { rows, sets };
root.SetAction(async (given, cancellation) =>
{
    await using SqlServerHost? host = await SqlServerHost.TryStartAsync();
    if (host is null)
    {
        Console.WriteLine($"Skipped. {SqlServerHost.Missing}");
        return;
    }

    foreach (string set in given.GetValue(sets)!)
    {
        await Comparison.RunAsync(await host.CreateDatabaseAsync(), set, given.GetValue(rows), cancellation);
    }

    Report.Print();
});

return await root.Parse(args).InvokeAsync();
