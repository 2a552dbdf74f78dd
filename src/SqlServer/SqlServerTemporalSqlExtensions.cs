using System.Data.Common;
using Microsoft.Data.SqlClient;
using Microsoft.Extensions.DependencyInjection;
using TemporalSql.Provider;
using TemporalSql.Provider.Hosting;
using TemporalSql.SqlServer;

namespace TemporalSql;

/// <summary>Adds TemporalSql to SqlClient. This is a preview that has been tested on a simulator only.</summary>
public static class SqlServerTemporalSqlExtensions
{
    private static readonly SqlServerDriver Driver = new();

    /// <summary>
    /// Wraps a data source, and starts loading its caches in the background. The result owns the data source.
    /// </summary>
    public static TemporalDataSource WithTemporalSql(
        this SqlServerDataSource dataSource, Action<TemporalSqlOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(dataSource);
        return new TemporalDataSource(Driver.CreateEngine(dataSource, TemporalSqlOptions.From(configure)));
    }

    /// <summary>
    /// Wraps a connection, for code that creates its own. All connections with one connection string and identity
    /// share what is known of its indexes. For caches and other options, use <see cref="TemporalDataSource.Wrap"/>. The
    /// result owns the connection.
    /// </summary>
    /// <exception cref="ArgumentException">The connection has no connection string.</exception>
    public static TemporalConnection WithTemporalSql(this SqlConnection connection)
    {
        ArgumentNullException.ThrowIfNull(connection);
        Engine engine = SharedEngines.For(connection, Driver)
            ?? throw new ArgumentException(
                "The connection has no connection string. Set one before wrapping it.", nameof(connection));
        return engine.WrapExternal(connection);
    }

    /// <summary>
    /// Registers a <see cref="TemporalDataSource"/>, also as <see cref="DbDataSource"/>, and a transient
    /// <see cref="DbConnection"/> from it. Logs go to the container's logger factory.
    /// </summary>
    public static IServiceCollection AddTemporalSqlServer(
        this IServiceCollection services, string connectionString, Action<TemporalSqlOptions>? configure = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(connectionString);
        return new Registration(services, null, Driver)
            .Add((_, _) => SqlServerDataSource.Create(connectionString), configure);
    }
}
