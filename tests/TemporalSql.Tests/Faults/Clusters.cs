using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.Faults;

/// <summary>
/// Three servers for the tests that need more than the main one allows. These run beside the other tests, one at a
/// time.
/// </summary>
public sealed class Clusters : IAsyncLifetime, IDisposable
{
    public const string Collection = "Own servers";

    private readonly ExitOnSignal _signals = new();

    public Cluster First { get; private set; } = null!;

    public Cluster Second { get; private set; } = null!;

    public Cluster Third { get; private set; } = null!;

    /// <summary>Without fsync a killed server still loses nothing, since the operating system lives on.</summary>
    public static Task<Cluster> StartAsync(params string[] settings) =>
        Cluster.StartAsync(["fsync=off", "wal_level=logical", "wal_keep_size=1GB", "max_prepared_transactions=2",
            "wal_retrieve_retry_interval=100ms", .. settings]);

    public async ValueTask InitializeAsync() =>
        (First, Second, Third) = (await StartAsync(), await StartAsync(), await StartAsync());

    public async ValueTask DisposeAsync()
    {
        await First.DisposeAsync();
        await Second.DisposeAsync();
        await Third.DisposeAsync();
    }

    public void Dispose() => _signals.Dispose();
}

[CollectionDefinition(Clusters.Collection)]
public sealed class SharedClusters : ICollectionFixture<Clusters>;
