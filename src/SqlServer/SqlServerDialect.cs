using System.Data.Common;
using Dapper;
using Microsoft.Data.SqlClient;
using Microsoft.Extensions.Logging;
using TemporalSql.Core;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;
using TemporalSql.SqlServer.Catalog;
using TemporalSql.SqlServer.ChangeTracking;
using TemporalSql.SqlServer.Driver;
using TemporalSql.SqlServer.Management;
using TemporalSql.SqlServer.Rewriting;

namespace TemporalSql.SqlServer;

/// <summary>SQL Server through Microsoft.Data.SqlClient.</summary>
internal sealed class SqlServerDialect(ILogger logger, bool rewritesSystemTime = false) : IDialect
{
    public IStatementDialect Statements { get; } = new SqlServerStatements(rewritesSystemTime);

    public IManagementDialect Management { get; } = new SqlServerManagement(logger);

    public string NoIndexMessage =>
        "the database has no temporal index. To build one, run: temporalsql index --sql-server <table> <start> <end>";

    public async Task<IReadOnlyList<IndexState>> ListAsync(DbConnection connection, CancellationToken cancellation)
    {
        CommandDefinition names = new(CatalogReader.IndexListQuery, cancellationToken: cancellation);
        return [.. (await connection.QueryAsync<string>(names).ConfigureAwait(false))
            .Select(name => new IndexState(name, null))];
    }

    public async Task<IndexDefinition> DescribeAsync(
        DbConnection connection, string name, CancellationToken cancellation) =>
        (await IndexDefinitionReader.ReadAsync(connection, name, cancellation).ConfigureAwait(false)).Index;

    public Task<DbDataReader> QueryAsync(
        DbCommand command,
        IndexDefinition index,
        TemporalQuery query,
        bool mayBeInTransaction,
        CancellationToken cancellation)
    {
        new TypedQueryBuilder(command, index).Write(query);
        SqlClientAccessor.AttachTransaction((SqlCommand)command);
        return command.ExecuteReaderAsync(cancellation);
    }

    /// <summary>
    /// An operand of the wrong type, an unknown column or object, or a function that no longer binds.
    /// </summary>
    public bool IsStale(DbException error) => error is SqlException { Number: 206 or 207 or 208 or 4413 };

    public void ReadRow(DbDataReader reader, int ordinal, Column[] columns) =>
        WireFormat.ReadRow(reader, ordinal, columns);

    public Task<LoadedTable> LoadAsync(DbConnection connection, LoadRequest request, CancellationToken cancellation) =>
        TableLoader.LoadAsync(connection, request, cancellation);
}
