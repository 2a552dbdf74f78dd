using System.Data.Common;
using System.Globalization;
using Npgsql;
using TemporalSql.Postgres.Catalog;
using TemporalSql.Postgres.Driver;
using TemporalSql.Postgres.Parsing;
using TemporalSql.Postgres.Rewriting;
using TemporalSql.Relational;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres;

/// <summary>An application's own statements on PostgreSQL.</summary>
internal sealed class PostgresStatements(InternalStatementExecutor executor, string connectionString)
    : IStatementDialect
{
    private volatile TypeMappings? _mappings;

    public bool Prepares => executor.Prepares;

    public string? UnsupportedReason => null;

    public IRewriteDialect Rewriting => PostgresRewriteDialect.Instance;

    public bool OpensWithDefaultState { get; } =
        new NpgsqlConnectionStringBuilder(connectionString) is { NoResetOnClose: false } or { Pooling: false };

    public ParsedStatement Parse(string text) => StatementParser.Parse(text);

    public async Task<CatalogResult> ReadCatalogAsync(
        DbConnection connection, CatalogRequest request, CancellationToken cancellation)
    {
        await executor.DetectPoolerAsync(connection, cancellation).ConfigureAwait(false);
        _mappings ??= await TypeMappings.CheckAsync(connection, cancellation).ConfigureAwait(false);
        return await new CatalogReader(connection, request, cancellation).ReadAsync().ConfigureAwait(false);
    }

    public ValueTask<(SessionContext? Context, bool HasTemporarySchema)> ReadSessionContextAsync(
        DbConnection connection, bool async, CancellationToken cancellation) =>
        SessionContextReader.ReadAsync(connection, async, cancellation);

    public string GetDatabaseAddress(string connectionString)
    {
        NpgsqlConnectionStringBuilder settings = new(connectionString);
        return $"{settings.Host}:{settings.Port}/{settings.Database ?? settings.Username}";
    }

    public TransactionState GetTransactionState(DbConnection connection) =>
        NpgsqlInternals.GetTransactionState(connection);

    public void StopPreparing(DbConnection connection) => executor.DisablePreparing(connection);

    public string? GetUnsupportedCallReason(DriverCall call) => call.Batch switch
    {
        NpgsqlBatch batch when batch.EnableErrorBarriers
            || batch.BatchCommands.Any<NpgsqlBatchCommand>(each => each.AppendErrorBarrier == true) =>
            "its batch has error barriers",
        null when NpgsqlInternals.RequestsTextResults(call.Command) => "it asks for its results as text",
        _ => null,
    };

    public async ValueTask<bool> HasSameContextAsync(
        DbConnection connection, IndexDefinition index, bool async, CancellationToken cancellation)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = """
            select (current_user = $1::pg_catalog.name
                and pg_catalog.pg_table_is_visible($2::pg_catalog.oid) = $3
                and not pg_catalog.row_security_active($2::pg_catalog.oid)) is true
            """;
        object[] values = [index.Role, index.TableId, index.IsVisible];
        command.Parameters.AddRange(Array.ConvertAll(values, value => new NpgsqlParameter { Value = value }));
        DbDataReader reader = await executor.ExecuteAsync(command, async, cancellation).ConfigureAwait(false);
        await using (reader.Disposing(async))
        {
            return await reader.ReadAsync(async, cancellation).ConfigureAwait(false) && reader.GetBoolean(0);
        }
    }

    public DbParameter? FindParameter(DbParameterCollection parameters, string placeholder)
    {
        NpgsqlParameterCollection given = (NpgsqlParameterCollection)parameters;
        if (placeholder[0] != '$')
        {
            return given.TryGetValue(placeholder, out NpgsqlParameter? named) ? named : null;
        }

        bool isGiven = int.TryParse(placeholder.AsSpan(1), CultureInfo.InvariantCulture, out int number)
            && number >= 1 && number <= given.Count;
        return isGiven && given[number - 1].ParameterName.Length == 0 ? given[number - 1] : null;
    }

    public Constant? EvaluateParameter(DbParameter parameter) =>
        ConstantEvaluator.EvaluateParameter((NpgsqlParameter)parameter, _mappings is { HasNodaTime: true });

    public Constant[]? EvaluateElements(DbParameter parameter) =>
        ConstantEvaluator.EvaluateElements((NpgsqlParameter)parameter);

    public Constant? EvaluateLiteral(string literal, ValueKind kind) =>
        ConstantEvaluator.EvaluateLiteral(literal, kind);

    public bool ReadsByDefault(ValueKind kind) => !ConstantEvaluator.LegacyTimestamps || !Ordinals.HasInfinities(kind);

    public async ValueTask<DbDataReader?> TryExecuteAsync(
        RewrittenCall call, bool async, CancellationToken cancellation)
    {
        RewrittenBatch batch = new(call);
        DbDataReader? reader = await batch.TryExecuteAsync(async, cancellation).ConfigureAwait(false);
        if (!batch.NeedsNewPlan)
        {
            return reader;
        }

        executor.HandleFailure(batch.Error!);
        call.Refusal = null;
        return await new RewrittenBatch(call, mayPrepare: false).TryExecuteAsync(async, cancellation)
            .ConfigureAwait(false);
    }

    public async ValueTask<bool> ExecuteTrialAsync(
        RewrittenCall call, TimeSpan timeout, bool async, CancellationToken cancellation)
    {
        RewrittenBatch batch = new(call);
        bool isFinished = await batch.ExecuteTrialAsync(timeout, async, cancellation).ConfigureAwait(false);
        if (batch.NeedsNewPlan)
        {
            executor.HandleFailure(batch.Error!);
        }

        return isFinished;
    }

    public Task<IReadOnlyList<IndexIdentity>> FindUnreadIndexesAsync(
        RewrittenCall call, IndexIdentity[] indexes, CancellationToken cancellation) =>
        PlanInspector.FindUnreadIndexesAsync(call, indexes, cancellation);
}
