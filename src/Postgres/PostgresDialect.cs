using System.Data.Common;
using Npgsql;
using TemporalSql.Core;
using TemporalSql.Postgres.Catalog;
using TemporalSql.Postgres.ChangeTracking;
using TemporalSql.Postgres.Driver;
using TemporalSql.Postgres.Management;
using TemporalSql.Postgres.Rewriting;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres;

/// <summary>PostgreSQL through Npgsql. One instance serves one data source.</summary>
internal sealed class PostgresDialect : IDialect
{
    private readonly InternalStatementExecutor _executor;

    public PostgresDialect(bool? prepare, string connectionString)
    {
        _executor = new InternalStatementExecutor(prepare);
        Statements = new PostgresStatements(_executor, connectionString);
    }

    public IStatementDialect Statements { get; }

    public IManagementDialect Management => PostgresManagement.Instance;

    public string NoIndexMessage =>
        "the database has no temporal index, so only a table's own range index or B-tree can serve a rewrite. "
        + "To find one worth building, run: temporalsql advise";

    public Task<IReadOnlyList<IndexState>> ListAsync(DbConnection connection, CancellationToken cancellation) =>
        IndexStateReader.ListAsync(connection, cancellation);

    public Task<IReadOnlyList<IndexState>> InspectAsync(
        DbConnection connection, string? name, CancellationToken cancellation) =>
        IndexStateReader.InspectAsync(connection, name, cancellation);

    public async Task<IndexDefinition> DescribeAsync(
        DbConnection connection, string name, CancellationToken cancellation)
    {
        await _executor.DetectPoolerAsync(connection, cancellation).ConfigureAwait(false);
        return await IndexDefinitionReader.ReadAsync(connection, name, cancellation).ConfigureAwait(false);
    }

    public async Task<DbDataReader> QueryAsync(
        DbCommand command,
        IndexDefinition index,
        TemporalQuery query,
        bool mayBeInTransaction,
        CancellationToken cancellation)
    {
        new TypedQueryBuilder(command, index, query).Build();

        // A prepared t.* fails once after the table's columns change. The driver then prepares it anew,
        // but a transaction would be lost by then.
        if (mayBeInTransaction && query.Output == QueryOutput.Rows)
        {
            return await command.ExecuteReaderAsync(cancellation).ConfigureAwait(false);
        }

        try
        {
            return await _executor.ExecuteAsync(command, async: true, cancellation).ConfigureAwait(false);
        }
        catch (PostgresException error)
            when (error.SqlState == PostgresErrorCodes.FeatureNotSupported && !mayBeInTransaction)
        {
            return await _executor.ExecuteAsync(command, async: true, cancellation).ConfigureAwait(false);
        }
    }

    public bool IsStale(DbException error) => error.SqlState
        is PostgresErrorCodes.UndefinedFunction
        or PostgresErrorCodes.UndefinedColumn
        or PostgresErrorCodes.UndefinedTable
        or PostgresErrorCodes.InvalidSchemaName;

    public void ReadRow(DbDataReader reader, int ordinal, Column[] columns) =>
        WireFormat.ReadRow(reader, ordinal, columns);

    public async Task<LoadedTable> LoadAsync(
        DbConnection connection, LoadRequest request, CancellationToken cancellation)
    {
        await _executor.DetectPoolerAsync(connection, cancellation).ConfigureAwait(false);
        return await TableLoader.LoadAsync(connection, request, _executor, cancellation).ConfigureAwait(false);
    }
}
