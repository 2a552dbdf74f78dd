using System.CommandLine;

namespace TemporalSql.Cli.Commands;

/// <summary>The options of <c>index</c> that both databases take. Making one adds them to a command.</summary>
internal sealed class IndexShape(ToolCommand command)
{
    public Option<string> Name { get; } =
        command.Option<string>("--name", "The index's exact name. Default: <table>_time.");

    public Option<string> Bounds { get; } =
        command.Choice("--bounds", "Whether a row stops before its end, as by default, or includes it.", "[)", "[]");

    public Option<string[]> Partition { get; } = command.Option<string[]>(
        "--partition-by", "Columns that queries often fix, such as a room. Repeat it, or use commas.", "column");

    public Option<string> Value { get; } =
        command.Option<string>("--value-column", "A number that queries limit together with time.", "column");

    public Option<string> Type { get; } =
        command.Option<string>("--type-column", "What top-k queries group rows by.", "column");

    public Option<string> Weight { get; } =
        command.Option<string>("--weight-column", "What top-k queries rank rows by.", "column");

    /// <summary>Returns the value of <c>--name</c>, or an empty string for the default name.</summary>
    public string GetName(Invocation run) => run.Get(Name) is not ""
        ? run.Get(Name) ?? ""
        : throw new ToolException("--name is empty.", "Give a name, or omit --name for the default name.");
}
