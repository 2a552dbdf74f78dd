using System.Data.Common;
using Npgsql;
using TemporalSql.Postgres;
using TemporalSql.Postgres.Driver;
using TemporalSql.Provider;

namespace TemporalSql;

/// <summary>Adds TemporalSql to Npgsql.</summary>
public static partial class NpgsqlTemporalSqlExtensions
{
    private static readonly PostgresDriver Driver = new();

    /// <summary>
    /// Wraps a data source, and starts loading its caches in the background. The result owns the data source.
    /// </summary>
    public static TemporalDataSource WithTemporalSql(
        this NpgsqlDataSource dataSource, Action<TemporalSqlOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(dataSource);
        return new TemporalDataSource(Driver.CreateEngine(dataSource, TemporalSqlOptions.From(configure)));
    }

    /// <summary>
    /// Wraps a connection, for code that creates its own. All connections of one pool share what is known of its
    /// indexes. For caches and other options, use <see cref="TemporalDataSource.Wrap"/>. The result owns the
    /// connection.
    /// </summary>
    /// <exception cref="ArgumentException">The connection has no connection string.</exception>
    public static TemporalConnection WithTemporalSql(this Npgsql.NpgsqlConnection connection)
    {
        ArgumentNullException.ThrowIfNull(connection);
        Engine engine = SharedEngines.For(connection, Driver)
            ?? throw new ArgumentException(
                "The connection has no connection string. Set one before wrapping it.", nameof(connection));
        return engine.WrapExternal(connection);
    }

    /// <summary>
    /// Accelerates one command, for code that is typed to Npgsql's classes. Call it once the command is ready to run:
    /// <c>await command.WithTemporalSql().ExecuteReaderAsync()</c>. The result need not be disposed.
    /// </summary>
    /// <param name="command">A command of a connection, or of a data source.</param>
    /// <param name="dataSource">Whose caches, log and options to use. Left out, only the indexes are used.</param>
    /// <exception cref="ArgumentException">It has no connection, or one to another database.</exception>
    public static DbCommand WithTemporalSql(this NpgsqlCommand command, TemporalDataSource? dataSource = null)
    {
        ArgumentNullException.ThrowIfNull(command);
        TemporalConnection Wrap(Npgsql.NpgsqlConnection connection) =>
            dataSource?.Wrap(connection) ?? connection.WithTemporalSql();

        if (DataSourceCommandAdapter.IsDataSourceCommand(command))
        {
            return DataSourceCommandAdapter.CopyCommand(command, Wrap);
        }

        return command.Connection is { } its
            ? new TemporalCommand(command, Wrap(its)) { Transaction = command.Transaction }
            : throw new ArgumentException("The command has no connection. Set one first.", nameof(command));
    }
}
