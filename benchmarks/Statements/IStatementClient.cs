using Npgsql;

namespace TemporalSql.Benchmarks.Statements;

/// <summary>Sends one statement over an open connection from a data source of its own.</summary>
internal interface IStatementClient : IAsyncDisposable
{
    /// <summary>Times the statement to its last row. Ending a transaction is not timed.</summary>
    (double Milliseconds, long ResultHash) Execute(NpgsqlParameter[] parameters);

    /// <summary>Valid only for a client that uses TemporalSql.</summary>
    Task<StatementPlan> ExplainAsync(NpgsqlParameter[] parameters);
}
