using System.Data.Common;
using Microsoft.Data.SqlClient;

namespace TemporalSql;

/// <summary>
/// A source of <see cref="SqlConnection"/>s, which SqlClient itself lacks. Call <c>WithTemporalSql</c> on it.
/// Thread-safe.
/// </summary>
public sealed class SqlServerDataSource : DbDataSource
{
    private readonly Func<SqlConnection> _create;
    private volatile bool _disposed;

    private SqlServerDataSource(Func<SqlConnection> create)
    {
        using SqlConnection first = create();
        (_create, ConnectionString) = (create, WithoutPassword(first.ConnectionString));
    }

    /// <summary>The connection string, without its password.</summary>
    public override string ConnectionString { get; }

    /// <summary>A source of connections with one connection string.</summary>
    public static SqlServerDataSource Create(string connectionString)
    {
        ArgumentException.ThrowIfNullOrEmpty(connectionString);
        return new(() => new SqlConnection(connectionString));
    }

    /// <summary>A source of connections that you build, say to give each an access token.</summary>
    /// <param name="createConnection">
    /// Returns a new, closed connection, always to the same database as the same user.
    /// </param>
    public static SqlServerDataSource Create(Func<SqlConnection> createConnection) =>
        new(createConnection ?? throw new ArgumentNullException(nameof(createConnection)));

    internal static string WithoutPassword(string connectionString)
    {
        SqlConnectionStringBuilder settings = new(connectionString);
        settings.Remove("Password");
        return settings.ConnectionString;
    }

    /// <inheritdoc />
    protected override DbConnection CreateDbConnection()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        return _create();
    }

    /// <inheritdoc />
    protected override void Dispose(bool disposing)
    {
        _disposed = true;
        base.Dispose(disposing);
    }
}
