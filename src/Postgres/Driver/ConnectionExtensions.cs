using System.Data.Common;
using Npgsql;

namespace TemporalSql.Postgres.Driver;

/// <summary>Executes internal queries with positional parameters.</summary>
internal static class ConnectionExtensions
{
    public static async Task<List<T>> ReadRowsAsync<T>(
        this DbConnection connection,
        string sql,
        object[] parameters,
        Func<DbDataReader, T> readRow,
        CancellationToken cancellation)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(Array.ConvertAll(parameters, value => new NpgsqlParameter { Value = value }));
        using DbDataReader reader = await command.ExecuteReaderAsync(cancellation).ConfigureAwait(false);
        List<T> rows = [];
        while (await reader.ReadAsync(cancellation).ConfigureAwait(false))
        {
            rows.Add(readRow(reader));
        }

        return rows;
    }
}
