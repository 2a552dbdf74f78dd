using Npgsql;

namespace TemporalSql.LocalPostgres;

/// <summary>A PostgreSQL server to work in. Disposing it removes all that was made here.</summary>
public sealed class PostgresServer : IAsyncDisposable
{
    public const string ConnectionVariable = "TEMPORALSQL_POSTGRES";

    /// <summary>If this variable is set, a server that is not in a container is an error.</summary>
    private const string RequireContainerVariable = "TEMPORALSQL_REQUIRE_CONTAINER";

    private readonly Lock _cleanupLock = new();
    private readonly IAsyncDisposable? _owned;
    private readonly List<string> _cleanup = [];

    private PostgresServer(string connectionString, string origin, IAsyncDisposable? owned) =>
        (ConnectionString, Origin, _owned) = (connectionString, origin, owned);

    /// <summary>The running server that <see cref="ConnectionVariable"/> names; null if it is not set.</summary>
    public static string? ExternalConnectionString =>
        Environment.GetEnvironmentVariable(ConnectionVariable) is { Length: > 0 } value ? value : null;

    /// <summary>For a role that may create databases and roles.</summary>
    public string ConnectionString { get; }

    /// <summary>Where the server came from, for people.</summary>
    public string Origin { get; }

    /// <summary>
    /// Uses the first that is available: the server named by TEMPORALSQL_POSTGRES, a container, a local cluster.
    /// <see cref="ServerVersion"/> gives the major version of the last two.
    /// </summary>
    /// <param name="settings">Server settings as name=value. A server named by the environment keeps its own.</param>
    /// <param name="cancellation">Stops a download or a start.</param>
    public static async Task<PostgresServer> StartAsync(
        IReadOnlyList<string> settings, CancellationToken cancellation = default)
    {
        bool requiresContainer = Environment.GetEnvironmentVariable(RequireContainerVariable) is { Length: > 0 };
        if (!requiresContainer && ExternalConnectionString is { } connectionString)
        {
            return new PostgresServer(connectionString, ConnectionVariable, null);
        }

        int major = ServerVersion.Requested ?? ServerVersion.Default;
        try
        {
            if (await DockerServer.TryStartAsync(major, settings, cancellation) is { } container)
            {
                return new PostgresServer(container.ConnectionString, "a container", container);
            }
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            // Testcontainers and the Docker client have no common exception type.
            string message = $"The postgres:{major} container did not start ({Tool.GetFirstLine(error)}).";
            if (requiresContainer)
            {
                throw new InvalidOperationException(
                    $"{message} Unset {RequireContainerVariable} to use a local server.", error);
            }

            Console.Error.WriteLine($"{message} Using a local server.");
        }

        if (requiresContainer)
        {
            throw new InvalidOperationException(
                $"{RequireContainerVariable} is set, but no Docker engine answers. Start one, or set DOCKER_HOST.");
        }

        string bin = await ServerVersion.FindBinariesAsync(cancellation);
        Cluster cluster = await Cluster.StartAsync(bin, settings, cancellation);
        return new PostgresServer(cluster.ConnectionString, bin, cluster);
    }

    /// <summary>Creates a login role with no privileges, and returns its name and password.</summary>
    public async Task<(string Name, string Password)> CreateRoleAsync()
    {
        (string name, string password) = (Names.Unique("temporalsql_"), Names.Secret());
        await ExecuteAsync($"create role {name} login password '{password}'; grant {name} to current_user");
        Later($"drop role {name}");
        return (name, password);
    }

    /// <summary>
    /// Creates an empty database, and returns a connection string for its owner, who is no superuser.
    /// </summary>
    public async Task<string> CreateDatabaseAsync()
    {
        (string name, string password) = await CreateRoleAsync();
        await ExecuteAsync($"create database {name} owner {name} template template0 encoding 'UTF8'");
        Later($"drop database {name} with (force)");
        return new NpgsqlConnectionStringBuilder(ConnectionString)
        {
            Database = name,
            Username = name,
            Password = password,
        }.ConnectionString;
    }

    public async ValueTask DisposeAsync()
    {
        if (_owned is not null)
        {
            await _owned.DisposeAsync();
            return;
        }

        // Databases first: a role cannot be dropped while it has rights in one.
        foreach (string statement in _cleanup.Order(StringComparer.Ordinal))
        {
            await ExecuteAsync(statement);
        }

        _cleanup.Clear();
    }

    private void Later(string statement)
    {
        lock (_cleanupLock)
        {
            _cleanup.Add(statement);
        }
    }

    private async Task ExecuteAsync(string sql)
    {
        NpgsqlConnectionStringBuilder settings = new(ConnectionString) { Pooling = false, CommandTimeout = 0 };
        await using NpgsqlConnection connection = new(settings.ConnectionString);
        await connection.OpenAsync();
        await using NpgsqlCommand command = new(sql, connection);
        await command.ExecuteNonQueryAsync();
    }
}
