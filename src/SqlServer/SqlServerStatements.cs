using System.Data.Common;
using Microsoft.Data.SqlClient;
using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;
using TemporalSql.SqlServer.Catalog;
using TemporalSql.SqlServer.Driver;
using TemporalSql.SqlServer.Parsing;
using TemporalSql.SqlServer.Rewriting;

namespace TemporalSql.SqlServer;

/// <summary>An application's own statements on SQL Server.</summary>
/// <param name="rewritesSystemTime">Whether FOR SYSTEM_TIME may go through an index.</param>
internal sealed class SqlServerStatements(bool rewritesSystemTime = false) : IStatementDialect
{
    // Of @@options, 2 is IMPLICIT_TRANSACTIONS and 32 is ANSI_NULLS.
    public const string Sees = """
        select convert(bit, iif(concat(quotename(db_name()), quotename(user_name()), quotename(suser_sname())) = @role
            and iif(object_id(@table) = @id, 1, 0) = @visible and @@trancount = 0 and (@@options & 34) = 32, 1, 0))
        """;

    /// <summary>The server keeps the plan of a text with parameters, unasked.</summary>
    public bool Prepares => true;

    /// <summary>Under XACT_ABORT a refused text would end the transaction, and no savepoint can prevent that.</summary>
    public bool RewritesInTransaction => false;

    public IRewriteDialect Rewriting => SqlServerRewriteDialect.Instance;

    public string? UnsupportedReason => SqlClientAccessor.CanReadTransactionState
        ? null
        : "this version of SqlClient does not tell whether a connection is in a transaction. Use version 8";

    public ParsedStatement Parse(string text) => StatementParser.Parse(text);

    public Task<CatalogResult> ReadCatalogAsync(
        DbConnection connection, CatalogRequest request, CancellationToken cancellation) =>
        CatalogReader.ReadAsync(
            connection, request.Relations, request.Previous, rewritesSystemTime, request.TimeProvider, cancellation);

    public string GetDatabaseAddress(string connectionString)
    {
        SqlConnectionStringBuilder settings = new(connectionString);
        return $"{settings.DataSource}/{settings.InitialCatalog}";
    }

    public TransactionState GetTransactionState(DbConnection connection) =>
        SqlClientAccessor.GetTransactionState(connection);

    /// <summary>SqlClient resets a pooled session before its next use.</summary>
    public bool OpensWithDefaultState => true;

    public async ValueTask<bool> HasSameContextAsync(
        DbConnection connection, IndexDefinition index, bool async, CancellationToken cancellation)
    {
        using SqlCommand command = SqlClientAccessor.CreateCommand(
            connection,
            Sees,
            ("@role", index.Role),
            ("@table", Sql.Quote(index.Table)),
            ("@id", index.TableId),
            ("@visible", index.IsVisible));
        object? sees = async
            ? await command.ExecuteScalarAsync(cancellation).ConfigureAwait(false)
            : command.ExecuteScalar();
        return sees is true;
    }

    /// <summary>
    /// A name may be given with or without its @. Where two differ only in case, only the server knows which is meant.
    /// </summary>
    public DbParameter? FindParameter(DbParameterCollection parameters, string placeholder)
    {
        bool IsNamed(DbParameter parameter) =>
            parameter.ParameterName.AsSpan().TrimStart('@').Equals(placeholder, StringComparison.OrdinalIgnoreCase);

        return parameters.Cast<DbParameter>().Where(IsNamed).Take(2).ToArray() is [var only] ? only : null;
    }

    public string? GetUnsupportedCallReason(DriverCall call) => RewrittenCommandExecutor.GetUnsupportedReason(call);

    public Constant? EvaluateParameter(DbParameter parameter) => ConstantEvaluator.Evaluate((SqlParameter)parameter);

    public Constant? EvaluateLiteral(string literal, ValueKind kind) => ConstantEvaluator.Evaluate(literal, kind);

    public ValueTask<DbDataReader?> TryExecuteAsync(RewrittenCall call, bool async, CancellationToken cancellation) =>
        RewrittenCommandExecutor.TryExecuteAsync(call, async, cancellation);

    public ValueTask<bool> ExecuteTrialAsync(
        RewrittenCall call, TimeSpan timeout, bool async, CancellationToken cancellation) =>
        RewrittenCommandExecutor.ExecuteTrialAsync(call, timeout, async, cancellation);
}
