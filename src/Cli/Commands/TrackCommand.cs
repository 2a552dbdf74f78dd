using System.CommandLine;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Commands;

internal sealed class TrackCommand : LockingCommand
{
    private readonly Argument<string> _index;
    private readonly Option<string> _retention;
    private readonly Option<bool> _off;

    public TrackCommand()
        : base("track", "Start, repair or stop the change tracking that a cache needs.")
    {
        _index = IndexName();
        _retention = Option<string>(
            "--retention",
            "How long a cache may lag without reloading. Default: as it is, or \"10 minutes\".",
            "interval");
        _off = Option<bool>("--off", "Stop tracking, and drop the log.");
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        bool off = run.Get(_off);
        if (off && run.Has(_retention))
        {
            throw new ToolException("--retention does not go with --off.", "Give one of them.");
        }

        Database database = await run.ConnectInstalledAsync();
        KnownIndex index = await KnownIndex.FindAsync(database, run.Get(_index)!);
        const string Present = "select retention::text from temporalsql._find_index($1)";
        string? retention = off
            ? null
            : run.Get(_retention) ?? await database.OneAsync<string?>(Present, index.Spelling);
        string call = off ? "untrack_changes($1)" : retention is null ? "track_changes($1)" : "track_changes($1, $2)";
        object?[] arguments = retention is null ? [index.Spelling] : [index.Spelling, retention];
        await ExecuteAsync(run, "Changing triggers", $"select temporalsql.{call}", arguments);
        return run.Output.Result(
            new { Index = index.Spelling, Tracked = !off },
            $"Changes to {index.Table} are {(off ? "no longer " : "")}tracked for {index.Spelling}.");
    }
}
