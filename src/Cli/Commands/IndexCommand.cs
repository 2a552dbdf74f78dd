using System.CommandLine;
using TemporalSql.Cli.Input;
using TemporalSql.Cli.Server;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Cli.Commands;

internal sealed class IndexCommand : BuildCommand
{
    private readonly Argument<string> _table, _start, _end;
    private readonly IndexShape _shape;
    private readonly Option<bool> _countSummary, _noFunctions, _track;

    public IndexCommand()
        : base("index", "Build a temporal index without blocking writers. Run it again to resume an interrupted build.")
    {
        _table = Required("table", "The table.");
        _start = Required("start", "Its start column, or its range column.");
        _end = Optional("end", "Its end column. Without one, a row holds until the next row of its partition.");
        _shape = new(this);
        _countSummary = Option<bool>("--count-summary", "Keep a summary for quick counts over long windows.");
        _noFunctions = Option<bool>(
            "--no-functions", "Generate no SQL functions: for the provider alone, and never in a migration's way.");
        _track = Option<bool>("--track", "Also track changes, as a cache needs.");
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Database database = await run.ConnectInstalledAsync();
        UserTable table = await UserTable.FindAsync(database, run.Get(_table)!);
        List<UserColumn> columns = await UserColumn.AllAsync(database, table.Id);
        string? Column(string? typed) => typed is null ? null : UserColumn.Pick(typed, columns, table.Spelling).Name;

        // A comma separates columns, unless it is part of one's name.
        string[] Listed(string typed) =>
            Names.Find(typed, columns, "column") is null ? typed.Split(',', StringSplitOptions.TrimEntries) : [typed];

        IndexArguments arguments = new()
        {
            Schema = table.Schema,
            Table = table.Name,
            Name = _shape.GetName(run),
            Start = Column(run.Get(_start))!,
            End = Column(run.Get(_end)),
            Layout = Layout(run),
            Bounds = run.Get(_shape.Bounds) ?? "[)",
            PartitionBy = [.. (run.Get(_shape.Partition) ?? []).SelectMany(Listed).Select(typed => Column(typed)!)],
            Value = Column(run.Get(_shape.Value)),
            Type = Column(run.Get(_shape.Type)),
            Weight = Column(run.Get(_shape.Weight)),
            CountSummary = run.Get(_countSummary),
            Functions = !run.Get(_noFunctions),
        };
        IndexName name = default;
        await ManageAsync(
            run,
            $"Sampling {table.Spelling}",
            async (manager, token) => name = await manager.BeginCreateAsync(arguments, token));

        KnownIndex index = (await KnownIndex.AllAsync(database)).Single(known => known.Spelling == name.QualifiedName);
        await BuildAsync(run, database, index);
        if (run.Get(_track))
        {
            try
            {
                await ManageAsync(
                    run,
                    "Adding triggers",
                    (manager, token) => manager.TrackChangesAsync(index.Spelling, retention: null, token));
            }
            catch (Exception error) when (ToolException.From(error) is var cause)
            {
                throw new ToolException(
                    $"Built {index.Spelling}, but its changes are not tracked: {cause.Message}",
                    $"{cause.Remedy} Then run: temporalsql track {Words.Shell(index.Spelling)}".TrimStart(),
                    cause.Code);
            }
        }

        return await ReportAsync(run, database, index);
    }
}
