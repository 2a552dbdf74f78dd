using System.CommandLine;
using TemporalSql.Cli.Commands;

namespace TemporalSql.Cli.SqlServer;

internal sealed class VerifyCommand : ToolCommand
{
    private readonly Argument<string> _index;

    public VerifyCommand()
        : base("verify", "Check each index against the whole of its table. Exits with 1 if a check fails.") =>
        _index = Optional("index", "Only this index.");

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        Session session = await run.ConnectToSqlServerAsync();
        List<CatalogEntry> indexes = await CatalogEntry.FindAsync(session, run.Get(_index));
        return await Check.EachAsync(run.Output, indexes, index => index.Spelling, index => session.ListAsync(
            "exec temporalsql.verify @name",
            row => new Check(index.Spelling, (string)row["part"], row["ok"] is true, row["detail"] as string),
            ("@name", index.Spelling)));
    }
}
