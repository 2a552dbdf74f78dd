using System.CommandLine;
using TemporalSql.Cli.Commands;

namespace TemporalSql.Cli.SqlServer;

/// <summary>A verb that calls one routine on one index.</summary>
internal abstract class AlterCommand : LockingCommand
{
    private readonly Argument<string> _index;

    protected AlterCommand(string name, string description)
        : base(name, description) => _index = IndexName();

    /// <summary>Passes the index as <c>@name</c>, and returns its full name.</summary>
    protected async Task<string> CallAsync(Invocation run, string title, string sql, params (string, object?)[] values)
    {
        Session session = await run.ConnectToSqlServerAsync();
        session.ShowNotices(run.Output);
        string index = run.Get(_index)!;

        // The lookup can wait for a lock too, so it runs under the same timeout.
        await RunWithRetryAsync(run, $"{title} {index}", policy => session.RetryOnLockTimeoutAsync(policy, async () =>
        {
            index = (await CatalogEntry.FindAsync(session, run.Get(_index)))[0].Spelling;
            await session.ExecuteAsync(sql, [("@name", index), .. values]);
        }));
        return index;
    }
}
