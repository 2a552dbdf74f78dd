using System.CommandLine;

namespace TemporalSql.Cli.SqlServer;

internal sealed class RebuildCommand : AlterCommand
{
    private readonly Option<string> _layout;
    private readonly Option<bool> _slotTables;

    public RebuildCommand()
        : base("rebuild", "Build an index anew in one transaction. The table's readers and writers wait for it.")
    {
        _layout = Choice("--layout", "The B-trees' layout. Default: auto, which keeps it.", "auto", "tide", "ritree");
        _slotTables = Option<bool>("--slot-tables", "Add slot tables, or with false remove them. Default: as it is.");
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        string index = await CallAsync(
            run,
            "Rebuilding",
            "exec temporalsql.rebuild @name, @layout, @slot_tables",
            ("@layout", run.Get(_layout) ?? "auto"),
            ("@slot_tables", run.Has(_slotTables) ? run.Get(_slotTables) : null));
        return run.Output.Result(new { Index = index }, $"Rebuilt {index}.");
    }
}
