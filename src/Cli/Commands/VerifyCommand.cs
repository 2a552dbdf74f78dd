using System.CommandLine;
using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Commands;

internal sealed class VerifyCommand : ToolCommand
{
    private readonly Argument<string> _index;

    public VerifyCommand()
        : base("verify", "Check each index against its table. Exits with 1 if a check fails.")
    {
        _index = Optional("index", "Only this index.");
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Database database = await run.ConnectInstalledAsync();
        List<KnownIndex> indexes = run.Get(_index) is { } typed
            ? [await KnownIndex.FindAsync(database, typed)]
            : await KnownIndex.AllAsync(database);
        return await Check.EachAsync(run.Output, indexes, index => index.Spelling, index => database.ListAsync(
            "select part, ok, detail from temporalsql.verify($1)",
            row => new Check(index.Spelling, row.GetString(0), row[1] is true, Hints.ForTool(row[2] as string)),
            index.Spelling));
    }
}
