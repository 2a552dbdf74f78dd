using System.Data.Common;
using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Postgres.Catalog;

/// <summary>Reads a session's role and effective search path.</summary>
internal static class SessionContextReader
{
    /// <summary>The two output columns that <see cref="ReadContext"/> reads.</summary>
    public const string Outputs = """
        current_user::pg_catalog.text,
        array(select s from pg_catalog.unnest(pg_catalog.current_schemas(true)) s
              where not pg_catalog.starts_with(s, 'pg_temp_'))::pg_catalog.text
        """;

    public static SessionContext ReadContext(DbDataReader row) => new(row.GetString(0), row.GetString(1));

    /// <inheritdoc cref="IStatementDialect.ReadSessionContextAsync"/>
    public static async ValueTask<(SessionContext?, bool)> ReadAsync(
        DbConnection connection, bool async, CancellationToken cancellation)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = $"select {Outputs}, pg_catalog.pg_my_temp_schema() <> 0";
        DbDataReader row = await new DriverCall(command).ExecuteAsync(default, async, cancellation)
            .ConfigureAwait(false);
        await using (row.Disposing(async))
        {
            await row.ReadAsync(async, cancellation).ConfigureAwait(false);
            return (ReadContext(row), row.GetBoolean(2));
        }
    }
}
