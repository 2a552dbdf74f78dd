using Npgsql;
using NpgsqlTypes;
using TemporalSql.Postgres.Management;
using TemporalSql.Provider.Management;

namespace TemporalSql.Cli.Server;

/// <summary>
/// The tool's session. Strings are bound untyped, so the server reads each as the type that its place needs.
/// </summary>
internal sealed class Database(NpgsqlDataSource source, NpgsqlConnection connection, CancellationToken cancellation)
    : IAsyncDisposable
{
    private const int SqlServerPort = 1433;

    public NpgsqlDataSource Source => source;

    public NpgsqlConnection Connection => connection;

    public CancellationToken Cancellation => cancellation;

    public string Place => $"database \"{connection.Database}\"";

    public static async Task<Database> OpenAsync(NpgsqlConnectionStringBuilder settings, CancellationToken cancellation)
    {
        NpgsqlDataSource source = NpgsqlDataSource.Create(settings);
        try
        {
            return new Database(source, await source.OpenConnectionAsync(cancellation), cancellation);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            await source.DisposeAsync();
            string cause = (error as PostgresException)?.MessageText ?? error.GetBaseException().Message;
            throw new ToolException(
                $"Cannot connect to {settings.Host}, port {settings.Port}: {cause}",
                settings.Port == SqlServerPort
                    ? "That is SQL Server's port. For SQL Server, add --sql-server."
                    : "Check --connection and --time-zone, or the variables PGHOST, PGPORT, PGDATABASE, "
                        + "PGUSER and PGPASSWORD.",
                ExitCode.NoConnection);
        }
    }

    /// <summary>
    /// A pooler makes up the process id it announces. Behind one, whatever is left in a session reaches other clients.
    /// </summary>
    public async Task<bool> IsPooledAsync() => await OneAsync<int>("select pg_backend_pid()") != connection.ProcessID;

    public NpgsqlCommand Command(string sql, params object?[] values)
    {
        NpgsqlCommand command = new(sql, connection);
        foreach (object? value in values)
        {
            command.Parameters.Add(value is null or string
                ? new NpgsqlParameter { NpgsqlDbType = NpgsqlDbType.Unknown, Value = value ?? DBNull.Value }
                : new NpgsqlParameter { Value = value });
        }

        return command;
    }

    public async Task ExecuteAsync(string sql, params object?[] values)
    {
        await using NpgsqlCommand command = Command(sql, values);
        await command.ExecuteNonQueryAsync(cancellation);
    }

    /// <summary>The first value of the first row; the type's default for NULL.</summary>
    public async Task<T> OneAsync<T>(string sql, params object?[] values) =>
        (await ListAsync(sql, row => row.IsDBNull(0) ? default! : row.GetFieldValue<T>(0), values))[0];

    public async Task<List<T>> ListAsync<T>(string sql, Func<NpgsqlDataReader, T> read, params object?[] values)
    {
        await using NpgsqlCommand command = Command(sql, values);
        return await ListAsync(command, read);
    }

    public async Task<List<T>> ListAsync<T>(NpgsqlCommand command, Func<NpgsqlDataReader, T> read)
    {
        await using NpgsqlDataReader row = await command.ExecuteReaderAsync(cancellation);
        List<T> rows = [];
        while (await row.ReadAsync(cancellation))
        {
            rows.Add(read(row));
        }

        return rows;
    }

    public IndexManager CreateManager(LockRetryPolicy policy) => new(PostgresManagement.Instance, connection, policy);

    /// <summary>Executes a statement that needs an exclusive lock, in a transaction of its own.</summary>
    public Task ExecuteDdlAsync(LockRetryPolicy policy, string sql, params object?[] values)
    {
        async Task<int> ExecuteOnceAsync()
        {
            await using NpgsqlCommand command = Command(sql, values);
            return await command.ExecuteNonQueryAsync(cancellation);
        }

        return policy.ExecuteAsync(
            () => DdlCommand.RunInTransactionAsync(connection, ExecuteOnceAsync, cancellation),
            PostgresManagement.IsLockError,
            cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        await connection.DisposeAsync();
        await source.DisposeAsync();
    }
}
