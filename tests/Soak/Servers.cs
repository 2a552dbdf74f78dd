using Npgsql;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Soak;

/// <summary>A primary, its standby, and a relay that leads to whichever is the primary.</summary>
internal sealed class Servers : IAsyncDisposable
{
    private Cluster _standby;

    private Servers(Cluster primary, Cluster standby)
    {
        (Primary, _standby, Relay) = (primary, standby, new Relay(primary.Port));
        Relayed = $"{primary.ConnectionString};Port={Relay.Port}";
        Either = $"{primary.ConnectionString};Host=127.0.0.1:{primary.Port},127.0.0.1:{standby.Port};"
            + "Target Session Attributes=primary;Host Recheck Seconds=1";
    }

    public Cluster Primary { get; private set; }

    public Relay Relay { get; }

    /// <summary>A connection string that leads through the relay.</summary>
    public string Relayed { get; }

    /// <summary>A connection string with which the driver finds the primary itself.</summary>
    public string Either { get; }

    public static async Task<Servers> StartAsync()
    {
        Cluster primary = await Cluster.StartAsync(
            "fsync=off", "autovacuum_naptime=5s", "max_wal_size=128MB", "wal_keep_size=256MB",
            $"timezone='{Questions.Zone}'");
        return new(primary, await primary.StartStandbyAsync());
    }

    public async Task<NpgsqlConnection> ConnectAsync()
    {
        NpgsqlConnection connection = new($"{Primary.ConnectionString};Pooling=false;Command Timeout=0;Timeout=0");
        await connection.OpenAsync();
        return connection;
    }

    /// <summary>Kills the primary and promotes the standby. A new standby then takes the dead server's port.</summary>
    /// <param name="lag">For how long the standby is down beforehand. The commits of that time are lost.</param>
    public async Task FailOverAsync(TimeSpan lag)
    {
        Cluster dead = Primary;
        if (lag > TimeSpan.Zero)
        {
            await _standby.KillAsync();
            await Task.Delay(lag);
        }

        await dead.KillAsync();
        if (lag > TimeSpan.Zero)
        {
            await _standby.RestartAsync();
        }

        await _standby.PromoteAsync();
        (Primary, Relay.ServerPort) = (_standby, _standby.Port);
        await dead.DisposeAsync();

        // Copying restarts the new primary, which would hide a cache that had not noticed the promotion.
        await Task.Delay(TimeSpan.FromSeconds(3));
        _standby = await Primary.StartStandbyAsync(dead.Port);
    }

    public async ValueTask DisposeAsync()
    {
        await Relay.DisposeAsync();
        await _standby.DisposeAsync();
        await Primary.DisposeAsync();
    }
}
