using System.CommandLine;
using System.Data.Common;
using System.Diagnostics;
using TemporalSql.Cli.Commands;
using TemporalSql.Relational.Dialects;
using TemporalSql.SqlServer;
using TemporalSql.SqlServer.Management;

namespace TemporalSql.Cli.SqlServer;

internal sealed class IndexCommand : LockingCommand
{
    private const string HasColumn = """
        select 1 from sys.columns
        where object_id = isnull(object_id(quotename(@table)), object_id(@table)) and name = @column
        """;

    private readonly Argument<string> _table, _start, _end;
    private readonly Option<string> _layout;
    private readonly IndexShape _shape;
    private readonly Option<bool> _slotTables, _track, _dryRun, _force;

    public IndexCommand()
        : base("index", "Build a temporal index in one transaction. The table's readers and writers wait for it.")
    {
        _table = Required("table", "The table.");
        _start = Required("start", "Its start column.");
        _end = Required("end", "Its end column.");
        _layout = Choice("--layout", "The B-trees' layout. Default: auto, which is tide.", "auto", "tide", "ritree");
        _shape = new(this);
        _slotTables = Option<bool>(
            "--slot-tables", "Keep ready lists for top-k. Writers can then block each other, and deadlock.");
        _track = Option<bool>("--track", "Also turn on Change Tracking for the table, as a cache needs.");
        _dryRun = Option<bool>("--dry-run", "Print the DDL, and build nothing.");
        _force = Option<bool>("--force", "Go on despite modules whose SET options would make their writes fail.");
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Session session = await run.ConnectToSqlServerAsync();
        await session.RequireInstalledAsync();
        session.ShowNotices(run.Output);
        if (run.Get(_dryRun))
        {
            List<string> statements = await CreateAsync(run, session, row => (string)row["sql"]);
            return run.Output.Result(
                new { Statements = statements }, () => statements.ForEach(sql => run.Output.Line($"{sql}\ngo")));
        }

        Stopwatch elapsed = Stopwatch.StartNew();
        string index = (await CreateAsync(run, session, CatalogEntry.Read))[0].Spelling;
        double seconds = Math.Round(elapsed.Elapsed.TotalSeconds, 1);
        if (run.Get(_track))
        {
            await TrackAsync(run, session, index);
        }

        return run.Output.Result(new { Index = index, Seconds = seconds }, $"Built {index} in {seconds:0.0} s.");
    }

    private async Task<List<T>> CreateAsync<T>(Invocation run, Session session, Func<DbDataReader, T> read)
    {
        CreateIndexCall create = new(new IndexArguments
        {
            Table = run.Get(_table)!,
            Start = run.Get(_start)!,
            End = run.Get(_end),
            Name = _shape.GetName(run),
            Layout = run.Get(_layout) ?? "auto",
            Bounds = run.Get(_shape.Bounds) ?? "[)",
            PartitionBy = [.. await PartitionAsync(run, session)],
            Value = run.Get(_shape.Value),
            Type = run.Get(_shape.Type),
            Weight = run.Get(_shape.Weight),
        });
        (string, object?)[] arguments =
        [
            .. create.Parameters,
            ("@dry_run", run.Get(_dryRun)), ("@force", run.Get(_force)), ("@slot_tables", run.Get(_slotTables)),
        ];
        string call = $"{create.CommandText}, @dry_run = @dry_run, @force = @force, @slot_tables = @slot_tables";
        List<T> rows = [];
        await RunWithRetryAsync(run, $"Indexing {run.Get(_table)}", policy => session.RetryOnLockTimeoutAsync(
            policy, async () => rows = await session.ListAsync(call, read, arguments)));
        return rows;
    }

    /// <summary>A comma separates columns, unless it is part of one's name.</summary>
    private async Task<List<string>> PartitionAsync(Invocation run, Session session)
    {
        List<string> columns = [];
        foreach (string typed in run.Get(_shape.Partition) ?? [])
        {
            bool isOne =
                await session.ListAsync(HasColumn, _ => 0, ("@table", run.Get(_table)), ("@column", typed)) is [_];
            columns.AddRange(isOne ? [typed] : typed.Split(',', StringSplitOptions.TrimEntries));
        }

        return columns;
    }

    private async Task TrackAsync(Invocation run, Session session, string index)
    {
        try
        {
            await RunWithRetryAsync(run, "Turning on Change Tracking", policy => session.RetryOnLockTimeoutAsync(
                policy, () => session.ExecuteAsync("exec temporalsql.track_changes @name", ("@name", index))));
        }
        catch (Exception error) when (ToolException.From(error) is var cause)
        {
            throw new ToolException(
                $"Built {index}, but its changes are not tracked: {cause.Message}",
                $"{cause.Remedy} Then run: exec temporalsql.track_changes {Sql.Text(index)}".TrimStart(),
                cause.Code);
        }
    }
}
