using System.Data.Common;
using Npgsql;
using NpgsqlTypes;
using TemporalSql.Postgres.Driver;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Postgres.Catalog;

/// <summary>Lists all of a database's indexes, for the log and the health check.</summary>
internal static class IndexStateReader
{
    private const string NamesQuery = """
        select pg_catalog.format('%I.%I', i.schema_name, i.name), null::text
        from temporalsql.indexes i join pg_catalog.pg_class c on c.oid = i.table_id
        order by 1
        """;

    private const string ProblemsQuery = """
        select s.name, case
            when s.state <> 'ready' then pg_catalog.concat_ws(': ', s.state, s.problem)
            when s.drifted then 'its rows have changed, or an earlier release built its B-trees, and a rebuild is due. '
                || 'Run: temporalsql rebuild ' || s.name
            end
        from temporalsql.status($1) s
        """;

    public static Task<IReadOnlyList<IndexState>> ListAsync(DbConnection connection, CancellationToken cancellation) =>
        ReadAsync(connection, NamesQuery, [], cancellation);

    public static Task<IReadOnlyList<IndexState>> InspectAsync(
        DbConnection connection, string? name, CancellationToken cancellation) =>
        ReadAsync(
            connection,
            ProblemsQuery,
            [new() { NpgsqlDbType = NpgsqlDbType.Text, Value = name ?? (object)DBNull.Value }],
            cancellation);

    private static async Task<IReadOnlyList<IndexState>> ReadAsync(
        DbConnection connection, string sql, NpgsqlParameter[] parameters, CancellationToken cancellation)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = "select pg_catalog.to_regclass('temporalsql.indexes') is not null";
        List<IndexState> indexes = [];
        if (await command.ExecuteScalarAsync(cancellation).ConfigureAwait(false) is true)
        {
            command.CommandText = sql;
            command.Parameters.AddRange(parameters);
            using DbDataReader rows = await LockTimeoutReader.ExecuteAsync(command, cancellation).ConfigureAwait(false);
            while (await rows.ReadAsync(cancellation).ConfigureAwait(false))
            {
                indexes.Add(new(rows.GetString(0), rows[1] as string));
            }
        }

        return indexes;
    }
}
