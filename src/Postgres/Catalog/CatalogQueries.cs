using System.Data;
using System.Data.Common;
using TemporalSql.Postgres.Driver;
using TemporalSql.Provider.Management;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Postgres.Catalog;

/// <summary>Executes catalog queries.</summary>
internal static class CatalogQueries
{
    private static readonly string TransactionSettings = $"""
        select pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true),
               pg_catalog.set_config('lock_timeout', '{LockRetryPolicy.LockTimeoutMilliseconds}ms', true),
               pg_catalog.set_config('jit', 'off', true),
               case when current_user <> $1::pg_catalog.name then pg_catalog.set_config('role', $1, true) end
        """;

    /// <summary>
    /// Calls <paramref name="read"/> in a transaction that has the role of <paramref name="context"/>, a short lock
    /// timeout, and no user schema on the search path, so that deparsed names are schema-qualified. The transaction is
    /// rolled back, which restores the session's settings.
    /// </summary>
    public static async Task<T> ReadInContextAsync<T>(
        this DbConnection connection, SessionContext context, Func<Task<T>> read, CancellationToken cancellation)
    {
        DbTransaction transaction =
            await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation).ConfigureAwait(false);
        await using (transaction.ConfigureAwait(false))
        {
            await connection.ReadRowsAsync(TransactionSettings, [context.Role], _ => 0, cancellation)
                .ConfigureAwait(false);
            return await read().ConfigureAwait(false);
        }
    }

    public static T GetField<T>(this DbDataReader row, string name) => row.GetFieldValue<T>(row.GetOrdinal(name));
}
