using System.Data.Common;
using Microsoft.Data.SqlClient;
using TemporalSql.Provider.Management;
using TemporalSql.SqlServer.Driver;

namespace TemporalSql.Cli.SqlServer;

/// <summary>The tool's session on SQL Server.</summary>
internal sealed class Session(SqlConnection connection, CancellationToken cancellation) : IAsyncDisposable
{
    public SqlConnection Connection => connection;

    public string Place => $"database \"{connection.Database}\"";

    public static async Task<Session> OpenAsync(SqlConnectionStringBuilder settings, CancellationToken cancellation)
    {
        SqlConnection connection = new(settings.ConnectionString);
        try
        {
            await connection.OpenAsync(cancellation);
            return new Session(connection, cancellation);
        }
        catch (Exception error)
        {
            await connection.DisposeAsync();
            cancellation.ThrowIfCancellationRequested();
            throw new ToolException(
                $"Cannot connect to {settings.DataSource}: {error.Message}",
                "Check --connection, or the variables SQLCMDSERVER, SQLCMDDBNAME, SQLCMDUSER and SQLCMDPASSWORD. "
                    + "A test server that signs its own certificate needs TrustServerCertificate=true.",
                ExitCode.NoConnection);
        }
    }

    /// <summary>Passes on the routines' warnings, each once however often a call is attempted.</summary>
    public void ShowNotices(Output output)
    {
        HashSet<string> said = [];
        connection.InfoMessage += (_, notice) =>
        {
            if (said.Add(notice.Message))
            {
                output.Note(notice.Message);
            }
        };
    }

    public async Task<bool> IsInstalledAsync() =>
        await ListAsync("select object_id(N'temporalsql.indexes')", row => row[0]) is [int];

    public async Task RequireInstalledAsync()
    {
        if (!await IsInstalledAsync())
        {
            throw new ToolException(
                $"TemporalSql is not installed in {Place}.", "Run: temporalsql install --sql-server", ExitCode.Refused);
        }
    }

    public Task ExecuteAsync(string sql, params (string, object?)[] values) => ListAsync(sql, _ => 0, values);

    /// <summary>The rows of every result. An error may follow the last, as that of a commit does.</summary>
    public async Task<List<T>> ListAsync<T>(string sql, Func<DbDataReader, T> read, params (string, object?)[] values)
    {
        try
        {
            await using SqlCommand command = SqlClientAccessor.CreateCommand(connection, sql, values);
            foreach (SqlParameter time in command.Parameters.Cast<SqlParameter>().Where(one => one.Value is DateTime))
            {
                time.DbType = System.Data.DbType.DateTime2;
            }

            await using SqlDataReader row = await command.ExecuteReaderAsync(cancellation);
            List<T> rows = [];
            do
            {
                while (await row.ReadAsync(cancellation))
                {
                    rows.Add(read(row));
                }
            }
            while (await row.NextResultAsync(cancellation));
            return rows;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // SqlClient reports a cancelled statement as an error of the server's.
            throw new OperationCanceledException(cancellation);
        }
    }

    /// <summary>Retries a call that needs an exclusive lock and rolls back its work when it fails.</summary>
    public async Task RetryOnLockTimeoutAsync(LockRetryPolicy policy, Func<Task> call)
    {
        await ExecuteAsync($"set lock_timeout {LockRetryPolicy.LockTimeoutMilliseconds}");
        await policy.ExecuteAsync(call, Errors.IsLockedOut, cancellation);
        await ExecuteAsync("set lock_timeout -1");
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();
}
