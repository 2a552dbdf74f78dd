using System.Data.Common;
using System.Diagnostics;
using Npgsql;

namespace TemporalSql.Benchmarks.Statements;

/// <summary>Sends a statement through ADO.NET. Disposing the client disposes <paramref name="source"/>.</summary>
internal sealed class AdoClient(DbDataSource source, string sql, bool useTransaction, bool prepare = false)
    : IStatementClient
{
    private readonly DbConnection _connection = source.OpenConnection();

    public (double Milliseconds, long ResultHash) Execute(NpgsqlParameter[] parameters)
    {
        using DbTransaction? transaction = useTransaction ? _connection.BeginTransaction() : null;
        using DbCommand command = StatementCommands.CreateCommand(_connection, sql, parameters);
        long startTimestamp = Stopwatch.GetTimestamp(), hash;
        if (prepare)
        {
            // Npgsql keeps the statement for the connection, so only the first call reaches the server.
            command.Prepare();
        }

        using (DbDataReader reader = command.ExecuteReader())
        {
            hash = StatementCommands.HashResults(reader, sql);
        }

        return (Stopwatch.GetElapsedTime(startTimestamp).TotalMilliseconds, hash);
    }

    public async Task<StatementPlan> ExplainAsync(NpgsqlParameter[] parameters)
    {
        await using DbTransaction? transaction = useTransaction ? await _connection.BeginTransactionAsync() : null;
        await using DbCommand command = StatementCommands.CreateCommand(_connection, sql, parameters);
        return await ((TemporalCommand)command).ExplainAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await _connection.DisposeAsync();
        await source.DisposeAsync();
    }
}
