using Dapper;
using Docker.DotNet.Models;
using DotNet.Testcontainers.Configurations;
using Microsoft.Data.SqlClient;
using Microsoft.Extensions.Logging.Abstractions;
using Testcontainers.MsSql;

namespace TemporalSql.SqlServer.Tests.Live;

/// <summary>A SQL Server to work in, for tests and benchmarks. Disposing it removes all that was made here.</summary>
public sealed class SqlServerHost(string connectionString, MsSqlContainer? container) : IAsyncDisposable
{
    public const string Missing =
        "There is no SQL Server: set TEMPORALSQL_SQLSERVER to a connection string, or start Docker.";

    private readonly List<string> _databases = [];

    /// <summary>
    /// The server that TEMPORALSQL_SQLSERVER names, or else a container on loopback; null if no Docker engine answers.
    /// </summary>
    public static async Task<SqlServerHost?> TryStartAsync()
    {
        if (Environment.GetEnvironmentVariable("TEMPORALSQL_SQLSERVER") is { Length: > 0 } given)
        {
            return new(given, null);
        }

        if (TestcontainersSettings.OS.DockerEndpointAuthConfig is null)
        {
            return null;
        }

        MsSqlContainer container = new MsSqlBuilder("mcr.microsoft.com/mssql/server:2022-latest")
            .WithLogger(NullLogger.Instance)
            .WithPassword($"Aa1-{Guid.NewGuid():N}")
            .WithCreateParameterModifier(parameters => (parameters.HostConfig ??= new HostConfig()).PortBindings =
                new Dictionary<string, IList<PortBinding>>
                {
                    ["1433/tcp"] = [new PortBinding { HostIP = "127.0.0.1" }],
                })
            .Build();
        try
        {
            await container.StartAsync();
            return new(container.GetConnectionString(), container);
        }
        catch
        {
            await container.DisposeAsync();
            throw;
        }
    }

    /// <summary>Creates an empty database, and returns its connection string.</summary>
    public async Task<string> CreateDatabaseAsync()
    {
        string name = $"temporalsql_{Guid.NewGuid():N}";
        await using SqlConnection connection = new(connectionString);
        await connection.ExecuteAsync($"create database {name}", commandTimeout: 0);
        _databases.Add(name);
        return new SqlConnectionStringBuilder(connectionString) { InitialCatalog = name }.ConnectionString;
    }

    public async ValueTask DisposeAsync()
    {
        SqlConnection.ClearAllPools();
        await using SqlConnection connection = new(connectionString);
        foreach (string name in container is null ? _databases : [])
        {
            await connection.ExecuteAsync(
                $"alter database {name} set single_user with rollback immediate; drop database {name}",
                commandTimeout: 0);
        }

        await (container?.DisposeAsync() ?? default);
    }
}
