using System.Diagnostics;
using System.Net.Sockets;
using Npgsql;

namespace TemporalSql.LocalPostgres;

/// <summary>
/// PgBouncer in transaction mode on loopback, in front of one database, handing out its sessions in turn.
/// </summary>
public sealed class PgBouncer(Process process, string folder, string connectionString) : IAsyncDisposable
{
    public string ConnectionString => connectionString;

    public static bool IsInstalled => Program is not null;

    private static string? Program => InstalledBinaries.FindProgram("pgbouncer");

    public static async Task<PgBouncer> StartAsync(string target)
    {
        string program = Program ?? throw new InvalidOperationException("PgBouncer was not found. Install it.");
        NpgsqlConnectionStringBuilder to = new(target);
        int port = Tool.FreePort();
        string folder = Tool.ServerFolder(("users", $"\"{to.Username}\" \"{to.Password}\""), ("pgbouncer.ini", $"""
            [databases]
            {to.Database} = host={to.Host} port={to.Port} connect_query='set search_path = {to.SearchPath}'
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = scram-sha-256
            auth_file = users
            pool_mode = transaction
            min_pool_size = 3
            server_round_robin = 1
            """));
        ProcessStartInfo start =
            new(program, ["--quiet", "pgbouncer.ini"]) { WorkingDirectory = folder, UserName = Tool.ServerUser ?? "" };
        Process process = Process.Start(start)!;
        (to.Host, to.Port, to.SearchPath, to.NoResetOnClose) = ("127.0.0.1", port, null, true);
        PgBouncer bouncer = new(process, folder, to.ConnectionString);

        for (int attempt = 0; ; attempt++, await Task.Delay(20))
        {
            try
            {
                using TcpClient probe = new("127.0.0.1", port);
                return bouncer;
            }
            catch (SocketException) when (attempt < 500 && !process.HasExited)
            {
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
        Directory.Delete(folder, recursive: true);
    }
}
