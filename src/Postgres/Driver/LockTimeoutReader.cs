using System.Data.Common;
using Npgsql;
using TemporalSql.Provider.Management;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Postgres.Driver;

/// <summary>
/// Executes internal queries that lock several tables. A migration may lock the same tables in any order, so these
/// queries run under <see cref="LockRetryPolicy"/> and never make the migration the victim of a deadlock.
/// </summary>
internal static class LockTimeoutReader
{
    /// <summary>A query in the caller's transaction cannot release its locks, so it runs once and waits.</summary>
    public static Task<DbDataReader> ExecuteAsync(DbCommand command, CancellationToken cancellation)
    {
        if (NpgsqlInternals.GetTransactionState(command.Connection!) != TransactionState.None)
        {
            return command.ExecuteReaderAsync(cancellation);
        }

        LockRetryPolicy policy = LockRetryPolicy.ForReads with
        {
            Timeout = command.CommandTimeout == 0 ? null : TimeSpan.FromSeconds(command.CommandTimeout),
        };
        return policy.ExecuteAsync(() => ExecuteOnceAsync(command, cancellation), IsLockTimeout, cancellation);
    }

    public static bool IsLockTimeout(Exception error) =>
        error is PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable };

    private static async Task<DbDataReader> ExecuteOnceAsync(DbCommand command, CancellationToken cancellation)
    {
        NpgsqlBatchCommand query = new(command.CommandText);
        query.Parameters.AddRange(command.Parameters.Cast<NpgsqlParameter>().Select(each => each.Clone()).ToArray());

        // The batch owns no resource, and its reader outlives this call.
        NpgsqlBatch batch = QuerySettings.Plain.CreateBatch(query);
        (batch.Connection, batch.Timeout) = ((Npgsql.NpgsqlConnection)command.Connection!, command.CommandTimeout);
        DbDataReader reader = await batch.ExecuteReaderAsync(cancellation).ConfigureAwait(false);
        return await new LeadingResults(1).SkipAsync(reader, async: true, cancellation).ConfigureAwait(false);
    }
}
