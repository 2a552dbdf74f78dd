using System.Data.Common;
using TemporalSql.Postgres.Driver;
using TemporalSql.Relational;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Postgres.ChangeTracking;

/// <summary>
/// What a feed on a standby remembers in place of its statement's snapshot, which there lists no open transactions.
/// It must be read in a statement before the one that reads the table; see tracking/standby_snapshot.sql.
/// </summary>
/// <param name="Snapshot">Null if the server is a primary, and so will be for every later statement.</param>
/// <param name="Session">The start of the fingerprint that a later statement on the same server gives.</param>
internal sealed record StandbyPosition(TransactionSnapshot? Snapshot, string Session)
{
    public static async ValueTask<StandbyPosition> ReadAsync(
        DbConnection connection, TransactionSnapshot last, InternalStatementExecutor executor, bool async,
        CancellationToken cancellation)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = """
            select case when pg_catalog.pg_is_in_recovery() then temporalsql._standby_snapshot($1, $2) end,
                   temporalsql._session()
            """;
        command.Parameters.AddRange(last.CreateParameters());
        DbDataReader reader = await executor.ExecuteAsync(command, async, cancellation).ConfigureAwait(false);
        await using (reader.Disposing(async))
        {
            await reader.ReadAsync(async, cancellation).ConfigureAwait(false);
            return new(reader.IsDBNull(0) ? null : TransactionSnapshot.Parse(reader.GetString(0)), reader.GetString(1));
        }
    }

    /// <exception cref="CacheUnavailableException">The fingerprint is of another server, run or role.</exception>
    public void RequireSameServer(string fingerprint)
    {
        if (!fingerprint.StartsWith(Session, StringComparison.Ordinal))
        {
            throw new CacheUnavailableException("the server restarted, or the connection led to another");
        }
    }
}
