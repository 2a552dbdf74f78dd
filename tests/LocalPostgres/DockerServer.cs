using Docker.DotNet.Models;
using DotNet.Testcontainers.Configurations;
using Microsoft.Extensions.Logging.Abstractions;
using Testcontainers.PostgreSql;

namespace TemporalSql.LocalPostgres;

/// <summary>PostgreSQL in a container, published on loopback only.</summary>
internal sealed class DockerServer(PostgreSqlContainer container) : IAsyncDisposable
{
    public string ConnectionString => container.GetConnectionString();

    /// <summary>Null if no Docker engine answers.</summary>
    public static async Task<DockerServer?> TryStartAsync(
        int major, IReadOnlyList<string> settings, CancellationToken cancellation)
    {
        if (TestcontainersSettings.OS.DockerEndpointAuthConfig is null)
        {
            return null;
        }

        PostgreSqlContainer container = new PostgreSqlBuilder($"postgres:{major}")
            .WithLogger(NullLogger.Instance)
            .WithPassword(Names.Secret())
            .WithCommand([.. settings.SelectMany(setting => new[] { "-c", setting })])
            .WithCreateParameterModifier(parameters =>
            {
                HostConfig host = parameters.HostConfig ??= new HostConfig();
                host.ShmSize = 1L << 30;
                host.PortBindings = new Dictionary<string, IList<PortBinding>>
                {
                    ["5432/tcp"] = [new PortBinding { HostIP = "127.0.0.1" }],
                };
            })
            .Build();
        try
        {
            await container.StartAsync(cancellation);
            return new DockerServer(container);
        }
        catch
        {
            await container.DisposeAsync();
            throw;
        }
    }

    public ValueTask DisposeAsync() => container.DisposeAsync();
}
