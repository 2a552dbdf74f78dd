using System.CommandLine;
using TemporalSql.Cli.Server;
using TemporalSql.Postgres.Management;
using TemporalSql.Provider.Management;

namespace TemporalSql.Cli.Commands;

/// <summary>A verb that needs a strong lock on a table for a moment, and holds up no one while it waits.</summary>
internal abstract class LockingCommand : ToolCommand
{
    private readonly Option<int> _wait;

    protected LockingCommand(string name, string description)
        : base(name, description)
    {
        _wait = Number("--wait", "Seconds to keep asking for a lock that other transactions hold.", 0, usual: 60);
    }

    /// <summary>Runs an operation of <see cref="IndexManager"/> on PostgreSQL.</summary>
    protected async Task ManageAsync(
        Invocation run, string title, Func<IndexManager, CancellationToken, Task> operation)
    {
        Database database = await run.ConnectAsync();
        await RunWithRetryAsync(run, title, policy => operation(database.CreateManager(policy), database.Cancellation));
    }

    /// <summary>Executes a statement that needs an exclusive lock on PostgreSQL.</summary>
    protected async Task ExecuteAsync(Invocation run, string title, string sql, params object?[] values)
    {
        Database database = await run.ConnectAsync();
        await RunWithRetryAsync(run, title, policy => database.ExecuteDdlAsync(policy, sql, values));
    }

    /// <summary>Runs <paramref name="operation"/> with a retry policy whose timeout is <c>--wait</c>.</summary>
    protected async Task RunWithRetryAsync(Invocation run, string title, Func<LockRetryPolicy, Task> operation)
    {
        try
        {
            await run.Output.WorkAsync(title, report => operation(LockRetryPolicy.ForDdl with
            {
                Timeout = TimeSpan.FromSeconds(run.Get(_wait)),
                OnRetry = () => report("waiting for other transactions to release the table"),
            }));
        }
        catch (Exception error) when (PostgresManagement.IsLockError(error) || SqlServer.Errors.IsLockedOut(error))
        {
            string view = PostgresManagement.IsLockError(error) ? "pg_stat_activity" : "sys.dm_tran_locks";
            throw new ToolException(
                $"Other transactions kept the table locked for {run.Get(_wait)} s.",
                $"Let them end ({view} lists them) and try again, or raise --wait.",
                ExitCode.Refused);
        }
    }
}
