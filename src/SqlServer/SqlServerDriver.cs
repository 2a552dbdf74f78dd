using System.Data.Common;
using Microsoft.Data.SqlClient;
using Microsoft.Extensions.Logging.Abstractions;
using TemporalSql.Provider;
using TemporalSql.Relational.Dialects;
using TemporalSql.SqlServer.Driver;

namespace TemporalSql.SqlServer;

/// <summary>Builds engines on SqlClient. The package for EF Core finds this class by its name.</summary>
internal sealed class SqlServerDriver : IDriver
{
    public IMigrationDialect Migrations { get; } = new SqlServerMigrations();

    public DbDataSource? GetDataSource(DbConnection connection) =>
        DataSourceRegistry.GetOrCreate((SqlConnection)connection);

    public Engine CreateEngine(DbDataSource source, TemporalSqlOptions options) => new(
        source,
        new SqlServerDialect(
            (options.LoggerFactory ?? NullLoggerFactory.Instance).CreateLogger("TemporalSql"),
            options.RewriteSystemTime),
        options,
        (connection, session) => connection is SqlConnection
            ? new SqlServerConnection(connection, session)
            : throw new ArgumentException(
                $"A {connection.GetType().Name} cannot be used with SQL Server. "
                + "Pass a Microsoft.Data.SqlClient.SqlConnection.",
                nameof(connection)));
}
