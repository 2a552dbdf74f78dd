using System.Data.Common;
using Npgsql;
using TemporalSql.Provider.Management;
using TemporalSql.Relational;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Postgres.Driver;

/// <summary>Runs TemporalSql's own statements, prepared where the connection allows it.</summary>
internal sealed class InternalStatementExecutor(bool? prepare)
{
    private volatile bool _isDirectConnection;
    private volatile bool _hasCheckedForPooler;
    private volatile bool _isPreparingDisabled;

    public bool Prepares => !_isPreparingDisabled && (prepare ?? _isDirectConnection);

    /// <summary>Whether the server's prepared statements differ from those that the driver has recorded.</summary>
    public static bool IsPreparedStatementError(PostgresException error) => error.Where is null
        && error.SqlState is PostgresErrorCodes.InvalidSqlStatementName
            or PostgresErrorCodes.DuplicatePreparedStatement
            or PostgresErrorCodes.ProtocolViolation;

    /// <summary>Disables preparing if <paramref name="error"/> shows that a pooler does not support it.</summary>
    public void HandleFailure(PostgresException error)
    {
        if (_hasCheckedForPooler && !_isDirectConnection && IsPreparedStatementError(error))
        {
            _isPreparingDisabled = true;
        }
    }

    /// <summary>A pooler reports a synthetic process id at startup, and may move a client between sessions.</summary>
    public async ValueTask DetectPoolerAsync(DbConnection connection, CancellationToken cancellation)
    {
        if (prepare != false && !_hasCheckedForPooler)
        {
            using DbCommand command = connection.CreateCommand();
            command.CommandText = "select pg_catalog.pg_backend_pid()";
            int processId = (int)(await command.ExecuteScalarAsync(cancellation).ConfigureAwait(false))!;
            _isDirectConnection = processId == ((Npgsql.NpgsqlConnection)connection).ProcessID;
            _hasCheckedForPooler = true;
        }
    }

    public ValueTask<DbDataReader> ExecuteAsync(DbCommand command, bool async, CancellationToken cancellation) =>
        ExecuteAsync(new DriverCall(command), async, cancellation);

    /// <summary>Returns the reader at the last statement's result. A batch must run outside a transaction.</summary>
    public async ValueTask<DbDataReader> ExecuteAsync(DriverCall call, bool async, CancellationToken cancellation)
    {
        // Behind a pooler a prepared statement may be missing, and a transaction would not survive that error.
        bool isOutsideTransaction = NpgsqlInternals.GetTransactionState(call.Connection) == TransactionState.None;
        bool prepares = Prepares && (_isDirectConnection || isOutsideTransaction);
        if (prepares && call.Batch is NpgsqlBatch batch)
        {
            await PrepareWithTimeoutAsync(batch, async, cancellation).ConfigureAwait(false);
        }
        else if (prepares && call.Command is NpgsqlCommand command)
        {
            await PreparedStatementCache.PrepareAsync(command, async, cancellation).ConfigureAwait(false);
        }

        // A synchronous call takes no token.
        using CancellationTokenRegistration registration = async ? default : cancellation.Register(call.Cancel);
        try
        {
            return await ExecuteOnceAsync(call, async, cancellation).ConfigureAwait(false);
        }
        catch (PostgresException error) when (IsPreparedStatementError(error)
            && NpgsqlInternals.GetTransactionState(call.Connection) == TransactionState.None)
        {
            // DISCARD ALL ran on this session unseen, or a pooler assigned another session.
            HandleFailure(error);
            PreparedStatementCache.Remove(call.Connection);
            Unprepare(call);
            return await ExecuteOnceAsync(call, async, cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// While a session has statements that the driver prepared, the pool resets it without deallocating any, and
    /// DISCARD ALL takes them away unknown to the driver. So for an application that does either in SQL, nothing is
    /// prepared.
    /// </summary>
    public void DisablePreparing(DbConnection connection)
    {
        _isPreparingDisabled = true;
        if (NpgsqlInternals.GetTransactionState(connection) != TransactionState.Unusable)
        {
            PreparedStatementCache.Remove(connection);
        }
    }

    private static async ValueTask<DbDataReader> ExecuteOnceAsync(
        DriverCall call, bool async, CancellationToken cancellation)
    {
        DbDataReader reader = await call.ExecuteAsync(default, async, cancellation).ConfigureAwait(false);
        return await new LeadingResults(call.Batch?.BatchCommands.Count - 1 ?? 0)
            .SkipAsync(reader, async, cancellation).ConfigureAwait(false);
    }

    /// <summary>
    /// Preparing takes the query's locks but ignores the batch's lock_timeout, so the client cancels it.
    /// </summary>
    private static async ValueTask PrepareWithTimeoutAsync(
        NpgsqlBatch batch, bool async, CancellationToken cancellation)
    {
        using CancellationTokenSource? timeout = PreparedStatementCache.TryMarkUsed(batch)
            ? null
            : CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout?.CancelAfter(LockRetryPolicy.LockTimeout);
        try
        {
            await PreparedStatementCache.PrepareAsync(batch, async, timeout?.Token ?? cancellation)
                .ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // It runs unprepared this time.
        }
    }

    /// <summary>Setting a text makes the driver forget that it was prepared.</summary>
    private static void Unprepare(DriverCall call)
    {
        call.Command?.CommandText = call.Command.CommandText;
        foreach (DbBatchCommand each in call.Batch?.BatchCommands ?? Enumerable.Empty<DbBatchCommand>())
        {
            each.CommandText = each.CommandText;
        }
    }
}
