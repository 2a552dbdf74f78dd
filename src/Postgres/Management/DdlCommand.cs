using System.Data;
using System.Data.Common;
using Npgsql;
using TemporalSql.Postgres.Driver;
using TemporalSql.Provider.Management;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Postgres.Management;

/// <summary>
/// Executes management commands independently of the role's timeouts and default isolation level, which are meant for
/// the application's statements. No changed setting outlives the call.
/// </summary>
internal static class DdlCommand
{
    // transaction_timeout exists from PostgreSQL 17.
    private static readonly string LocalSettingsSql = FormattableString.Invariant($"""
        select pg_catalog.set_config(s.name, s.value, true)
        from (values ('statement_timeout', '0'), ('transaction_timeout', '0'),
                     ('idle_in_transaction_session_timeout', '0'),
                     ('lock_timeout', '{LockRetryPolicy.LockTimeoutMilliseconds}ms')) s (name, value)
        where pg_catalog.current_setting(s.name, true) is not null
        """);

    // Returns the previous values. A pooler announces a process id of its own; behind one nothing is set, because the
    // next statement may run in another session and the settings would reach other clients.
    private const string SessionSettingsSql = """
        select s.name, s.previous, pg_catalog.set_config(s.name, s.value, false)
        from (select v.name, v.value, pg_catalog.current_setting(v.name, true)
              from (values ('statement_timeout', '0'), ('transaction_timeout', '0'), ('lock_timeout', '0'),
                           ('default_transaction_isolation', 'read committed')) v (name, value)
              offset 0) s (name, value, previous)
        where s.previous is not null and pg_catalog.pg_backend_pid() = $1
        """;

    /// <summary>True if the caller has a transaction open, in which a failed command cannot be repeated.</summary>
    public static bool IsInTransaction(DbConnection connection) =>
        NpgsqlInternals.GetTransactionState(connection) != TransactionState.None;

    /// <summary>Executes one statement as <see cref="RunInTransactionAsync"/> does, and returns its value.</summary>
    public static Task<object?> ExecuteAsync(DbConnection connection, string sql, CancellationToken cancellation) =>
        RunInTransactionAsync(connection, () => ExecuteScalarAsync(connection, sql, cancellation), cancellation);

    /// <summary>
    /// Runs <paramref name="operation"/> in a READ COMMITTED transaction with a short lock timeout and no other. If the
    /// caller has a transaction open, it runs in that one, under the caller's settings.
    /// </summary>
    public static async Task<T> RunInTransactionAsync<T>(
        DbConnection connection, Func<Task<T>> operation, CancellationToken cancellation)
    {
        if (IsInTransaction(connection))
        {
            return await operation().ConfigureAwait(false);
        }

        DbTransaction transaction =
            await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation).ConfigureAwait(false);
        await using (transaction.ConfigureAwait(false))
        {
            await ExecuteScalarAsync(connection, LocalSettingsSql, cancellation).ConfigureAwait(false);
            T result = await operation().ConfigureAwait(false);
            await transaction.CommitAsync(cancellation).ConfigureAwait(false);
            return result;
        }
    }

    /// <summary>
    /// Executes a statement that no transaction block may contain, such as CREATE INDEX CONCURRENTLY. That needs
    /// session-level settings, which are restored on success, failure and cancellation.
    /// </summary>
    public static async Task ExecuteOutsideTransactionAsync(
        DbConnection connection, string sql, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        List<string> restoreCalls = [];
        using (DbCommand command = connection.CreateCommand())
        {
            command.CommandText = SessionSettingsSql;
            command.Parameters.Add(new NpgsqlParameter { Value = ((Npgsql.NpgsqlConnection)connection).ProcessID });

            // Not cancellable: once the settings have changed, their previous values must be read.
            using DbDataReader row = await command.ExecuteReaderAsync(CancellationToken.None).ConfigureAwait(false);
            while (await row.ReadAsync(CancellationToken.None).ConfigureAwait(false))
            {
                restoreCalls.Add(
                    $"pg_catalog.set_config({Sql.Literal(row.GetString(0))}, {Sql.Literal(row.GetString(1))}, false)");
            }
        }

        try
        {
            await ExecuteScalarAsync(connection, sql, cancellation).ConfigureAwait(false);
        }
        finally
        {
            // A broken connection is not reused, and the rollback of a failed transaction undoes the settings.
            if (restoreCalls.Count > 0 && NpgsqlInternals.GetTransactionState(connection) != TransactionState.Unusable)
            {
                await ExecuteScalarAsync(connection, $"select {string.Join(", ", restoreCalls)}", default)
                    .ConfigureAwait(false);
            }
        }
    }

    /// <summary>Executes a statement with no command timeout, under the current settings.</summary>
    public static async Task<object?> ExecuteScalarAsync(
        DbConnection connection, string sql, CancellationToken cancellation)
    {
        using DbCommand command = connection.CreateCommand();
        (command.CommandText, command.CommandTimeout) = (sql, 0);
        return await command.ExecuteScalarAsync(cancellation).ConfigureAwait(false);
    }
}
