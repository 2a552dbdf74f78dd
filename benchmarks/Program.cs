using System.CommandLine;
using TemporalSql.Benchmarks.Database;
using TemporalSql.Benchmarks.Files;
using TemporalSql.Benchmarks.Memory;
using TemporalSql.Benchmarks.Papers;
using TemporalSql.Benchmarks.Statements;
using TemporalSql.Benchmarks.Workloads;

Option<FileInfo> data = new("--data") { Description = "Closed intervals, one \"start end\" a line.", Required = true };
Option<FileInfo> queries = new("--queries") { Description = "Windows in the same form.", Required = true };
Option<int?> bits = new("--bits") { Description = "HINT's m, in place of the cost model's." };
Command memory = new("memory", "Runs each query once through HINT and prints a line of JSON.")
{
    data.AcceptExistingOnly(), queries.AcceptExistingOnly(), bits,
};
memory.SetAction((given, _) => InputErrors.ReportAsync(() =>
{
    Intervals intervals = Intervals.Read(given.GetRequiredValue(data));
    Intervals windows = Intervals.Read(given.GetRequiredValue(queries), windows: true);
    Console.WriteLine(MemoryRun.Measure(intervals, windows, given.GetValue(bits)).Json);
    return Task.FromResult(0);
}));

Argument<DirectoryInfo> folder = new("folder") { Description = "Holds schema.sql and statements.sql." };
Option<string?> named = new("--case") { Description = "Runs only the cases whose names hold this." };
Option<StatementSection.Setting[]> settings = new("--settings")
{
    Description = "How the statements are sent.",
    AllowMultipleArgumentsPerToken = true,
    DefaultValueFactory = _ => [StatementSection.Setting.Direct],
};
Command statements = new("statements", "Times a folder of statements through the wrapper and the bare driver.")
{
    folder.AcceptExistingOnly(), named, settings,
};
statements.SetAction((given, cancellation) => InputErrors.ReportAsync(async () =>
{
    Cases cases = Cases.Read(given.GetRequiredValue(folder));
    await StatementSection.RunAsync(cases, given.GetRequiredValue(settings), given.GetValue(named), cancellation);
    Report.Print();
    return 0;
}));

Argument<FileInfo> path = new("path") { Description = "A CSV or tab-separated file, which may be gzipped." };
Option<string> start = new("--start") { Description = "The start column's heading, or its number.", Required = true };
Option<string> end = new("--end") { Description = "The end column's heading, or its number.", Required = true };
Option<DateOrder?> dates = new("--dates") { Description = "How to read a date such as 01/02/2024." };
Option<bool> check = new("--check") { Description = "Only says what the file holds." };
Command file = new("file", "Times the index beside GiST on the periods in a file.")
{
    path.AcceptExistingOnly(), start, end, dates, check,
};
file.SetAction((given, cancellation) => InputErrors.ReportAsync(async () =>
{
    string[] columns = [given.GetRequiredValue(start), given.GetRequiredValue(end)];
    PeriodFile periods = PeriodFile.Read(given.GetRequiredValue(path), columns, given.GetValue(dates));
    Console.WriteLine(periods.Summary);
    if (!given.GetValue(check))
    {
        await DatabaseSections.RunAsync(periods, cancellation);
        Report.Print();
    }

    return 0;
}));

Option<int> rows =
    new("--rows") { Description = "Rows in each data set.", DefaultValueFactory = _ => Plan.DefaultRows };
Option<FileInfo?> hint = new("--hint") { Description = "The HINT authors' query_hint_m.exec, to compare with." };
Option<FileInfo?> hintSettings = new("--hint-settings")
{
    Description = "A file that keeps that program's best m for each case, so that only the first run searches for it.",
};
Option<string[]> only = Choices("--only", "Sections to run.",
[
    "hint", "allen", "structures", "collection", "objects", "mixed", "continuous", "durations", "bandwidth",
    "splits", "churn", "pairs", .. PapersSection.Names, .. DatabaseSections.Names,
]);
Option<string[]> sets = Choices("--sets", "Data sets to use.", "short", "long");
Option<string[]> types = Choices("--types", "Bound types to use.", "timestamptz", "bigint");
Option<bool> noSpGist = new("--no-spgist") { Description = "Leaves SP-GiST out, so that a large run fits in memory." };
RootCommand root = new("Measures TemporalSql beside its peers and prints Markdown tables.")
{
    memory, statements, WorkloadsCommand.Create(), file, rows, hint, hintSettings, only, sets, types, noSpGist,
};
root.SetAction(async (given, cancellation) =>
{
    Plan plan = new(
        given.GetValue(rows),
        given.GetValue(only)!,
        given.GetValue(sets)!,
        given.GetValue(types)!,
        given.GetValue(noSpGist));
    Authors? authors = given.GetValue(hint) is { } program ? new(program, given.GetValue(hintSettings)) : null;
    if (plan.Runs("hint"))
    {
        HintComparison.Run(plan, authors);
    }

    if (plan.Runs("allen"))
    {
        AllenComparison.Run(plan, authors);
    }

    if (plan.Runs("collection"))
    {
        CollectionSection.Run();
    }

    if (plan.Runs("bandwidth"))
    {
        BandwidthSection.Run(plan);
    }

    await (plan.Runs("splits") ? TimeSplitSection.RunAsync(plan) : Task.CompletedTask);
    await (plan.Runs("churn") ? ChurnSection.RunAsync(plan) : Task.CompletedTask);
    await (plan.Runs("pairs") ? PairSection.RunAsync(plan) : Task.CompletedTask);
    await (plan.Runs("objects") ? ObjectsSection.RunAsync(plan) : Task.CompletedTask);
    await (plan.Runs("structures") ? StructureSection.RunAsync(plan) : Task.CompletedTask);
    await (plan.Runs("mixed") ? MixedSection.RunAsync(plan) : Task.CompletedTask);
    await (plan.Runs("continuous") ? ContinuousSection.RunAsync(plan) : Task.CompletedTask);
    await (plan.Runs("durations") ? DurationSection.RunAsync(plan) : Task.CompletedTask);
    await PapersSection.RunAsync(plan, cancellation);
    await DatabaseSections.RunAsync(plan, cancellation);
    Report.Print();
});

InvocationConfiguration configuration = new() { ProcessTerminationTimeout = TimeSpan.FromSeconds(1) };
return await root.Parse(args).InvokeAsync(configuration);

static Option<string[]> Choices(string name, string description, params string[] allowed) =>
    new Option<string[]>(name) { Description = description, AllowMultipleArgumentsPerToken = true }
        .AcceptOnlyFromAmong(allowed);
