using System.Data.Common;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Relational.Dialects;

internal enum TransactionState
{
    None,
    Open,

    /// <summary>Failed, busy or not known. Nothing may be added to what the application sends.</summary>
    Unusable,
}

/// <summary>What differs between databases in speeding up statements. All objects are the driver's own.</summary>
internal interface IStatementDialect
{
    bool Prepares { get; }

    /// <summary>Why no statement at all can be accelerated in this process; null if they can.</summary>
    string? UnsupportedReason { get; }

    /// <summary>Whether a transaction survives the server's refusing a rewritten text.</summary>
    bool RewritesInTransaction => true;

    IRewriteDialect Rewriting { get; }

    /// <summary>Never throws, and takes time in proportion to the text.</summary>
    ParsedStatement Parse(string text);

    /// <summary>Resolves the requested names, and opens no other table.</summary>
    /// <param name="connection">Outside a transaction.</param>
    /// <param name="request">The names, and the previous snapshot.</param>
    /// <param name="cancellation">Cancels the read.</param>
    Task<CatalogResult> ReadCatalogAsync(
        DbConnection connection, CatalogRequest request, CancellationToken cancellation);

    /// <summary>
    /// Reads a session's context, which is null if the dialect has none, and whether temporary tables may hide others.
    /// </summary>
    ValueTask<(SessionContext? Context, bool HasTemporarySchema)> ReadSessionContextAsync(
        DbConnection connection, bool async, CancellationToken cancellation) => default;

    /// <summary>The server and database that a connection string leads to, without any secret.</summary>
    string GetDatabaseAddress(string connectionString);

    TransactionState GetTransactionState(DbConnection connection);

    /// <summary>Whether a connection that has just been opened is sure to have the data source's settings.</summary>
    bool OpensWithDefaultState { get; }

    /// <summary>
    /// Whether the session has the role that an index was read with, and finds its table by the same name.
    /// </summary>
    ValueTask<bool> HasSameContextAsync(
        DbConnection connection, IndexDefinition index, bool async, CancellationToken cancellation);

    /// <summary>The application manages prepared statements itself, so none of ours may be in its way.</summary>
    void StopPreparing(DbConnection connection)
    {
    }

    /// <summary>Why this command or batch cannot be rewritten; null if it can.</summary>
    string? GetUnsupportedCallReason(DriverCall call) => null;

    /// <summary>The parameter that a placeholder stands for; null if there is none.</summary>
    DbParameter? FindParameter(DbParameterCollection parameters, string placeholder);

    /// <summary>A parameter's value as the server will get it; null if that is not certain.</summary>
    Constant? EvaluateParameter(DbParameter parameter);

    /// <summary>The same for each element of an array.</summary>
    Constant[]? EvaluateElements(DbParameter parameter) => null;

    /// <summary>
    /// A string literal as the server would read it for a type in any session; null if that is not certain.
    /// </summary>
    Constant? EvaluateLiteral(string literal, ValueKind kind);

    /// <summary>Whether the driver hands out values of a kind as it does by default.</summary>
    bool ReadsByDefault(ValueKind kind) => true;

    /// <summary>
    /// Runs a rewritten command with the application's parameters. Returns null if the server refuses its text, in
    /// which case nothing has been written, and the connection and its transaction are as they were.
    /// </summary>
    ValueTask<DbDataReader?> TryExecuteAsync(RewrittenCall call, bool async, CancellationToken cancellation);

    /// <summary>
    /// Runs a read-only command and discards its rows, to see how long it takes. Returns false if it timed out or was
    /// refused. The connection and its transaction are then as they were.
    /// </summary>
    ValueTask<bool> ExecuteTrialAsync(RewrittenCall call, TimeSpan timeout, bool async, CancellationToken cancellation);

    /// <summary>The indexes that the server's plan of a command is known not to read. The command is not run.</summary>
    Task<IReadOnlyList<IndexIdentity>> FindUnreadIndexesAsync(
        RewrittenCall call, IndexIdentity[] indexes, CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyList<IndexIdentity>>([]);
}

/// <summary>A value as columns hold it: a long, a Guid or a string; a decimal for numeric; null for NULL.</summary>
internal readonly record struct Constant(ValueKind Kind, object? Value);
