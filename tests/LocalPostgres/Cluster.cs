using System.Diagnostics;
using System.Globalization;
using Npgsql;

namespace TemporalSql.LocalPostgres;

/// <summary>
/// A cluster in a temporary folder, on a free loopback port, with a random password. Its owner may stop, kill and copy
/// it.
/// </summary>
public sealed class Cluster : IAsyncDisposable
{
    private readonly Lock _removalLock = new();
    private readonly string _password;
    private readonly string _folder;

    private Cluster(string bin, string password)
    {
        (Bin, _password) = (bin, password);
        _folder = Tool.ServerFolder(("password", _password));
        AppDomain.CurrentDomain.ProcessExit += OnExit;
    }

    public int Port { get; private set; }

    /// <summary>For the superuser.</summary>
    public string ConnectionString =>
        new NpgsqlConnectionStringBuilder
        {
            Host = "127.0.0.1",
            Port = Port,
            Username = "postgres",
            Password = _password,
            Database = "postgres",
        }.ConnectionString;

    internal string Bin { get; }

    private string Data => Path.Combine(_folder, "data");

    private string LogFile => Path.Combine(_folder, "log");

    private string PidFile => Path.Combine(Data, "postmaster.pid");

    /// <summary>Starts one from the binaries that <see cref="ServerVersion"/> selects.</summary>
    /// <param name="settings">Server settings as name=value.</param>
    public static async Task<Cluster> StartAsync(params IReadOnlyList<string> settings) =>
        await StartAsync(await ServerVersion.FindBinariesAsync(default), settings, default);

    /// <summary>Starts one from the binaries in a folder.</summary>
    public static Task<Cluster> StartAsync(
        string bin, IReadOnlyList<string> settings, CancellationToken cancellation) =>
        new Cluster(bin, Names.Secret()).SetUpAsync(cluster =>
        {
            string passwordFile = Path.Combine(cluster._folder, "password");
            cluster.Run(
                "initdb", "-D", cluster.Data, "-U", "postgres", "-A", "scram-sha-256", "--pwfile", passwordFile,
                "-E", "UTF8", "--locale", "C", "--no-sync");
            cluster.Configure(["listen_addresses='127.0.0.1'", "unix_socket_directories=''", .. settings]);
        }, cancellation);

    /// <summary>
    /// Starts a hot standby that streams from this server, which restarts meanwhile: its files are copied at rest.
    /// </summary>
    /// <param name="port">Where it is to listen; 0 for any free port.</param>
    public Task<Cluster> StartStandbyAsync(int port = 0) => new Cluster(Bin, _password).SetUpAsync(standby =>
    {
        standby.Port = port;
        Control("stop", "-m", "fast");
        Tool.CopyServerFolder(Data, standby.Data);
        Start();
        File.WriteAllText(Path.Combine(standby.Data, "standby.signal"), "");
        standby.Configure(
            [
                $"primary_conninfo='host=127.0.0.1 port={Port} user=postgres password={_password}'",
                "wal_retrieve_retry_interval=100ms",
            ]);
    }, default);

    /// <summary>Ends the server and all its processes at once, with no chance to write anything.</summary>
    public Task KillAsync() => Task.Run(() =>
    {
        using Process postmaster =
            Process.GetProcessById(int.Parse(File.ReadLines(PidFile).First(), CultureInfo.InvariantCulture));
        postmaster.Kill(entireProcessTree: true);

        // Where nothing reaps orphans, the dead process would keep its id and seem to hold the folder.
        File.Delete(PidFile);
    });

    /// <summary>Starts a killed server again on the same port, and waits for its recovery.</summary>
    public async Task RestartAsync()
    {
        // The server refuses to start until the last killed process has let go of its shared memory.
        for (int attempt = 1; ; attempt++, await Task.Delay(200))
        {
            try
            {
                await Task.Run(Start);
                return;
            }
            catch (InvalidOperationException) when (attempt < 50)
            {
            }
        }
    }

    /// <summary>Makes a standby a primary.</summary>
    public Task PromoteAsync() => Task.Run(() => Control("promote"));

    public ValueTask DisposeAsync() => new(Task.Run(Remove));

    private async Task<Cluster> SetUpAsync(Action<Cluster> makeData, CancellationToken cancellation)
    {
        try
        {
            await Task.Run(() =>
            {
                makeData(this);
                Port = Port == 0 ? Tool.FreePort() : Port;
                Configure([$"port={Port}"]);
                Start();
            }, cancellation);
            return this;
        }
        catch
        {
            Remove();
            cancellation.ThrowIfCancellationRequested();
            throw;
        }
    }

    private void Configure(IEnumerable<string> settings) =>
        File.AppendAllLines(Path.Combine(Data, "postgresql.conf"), settings);

    private void Start()
    {
        try
        {
            Control("start", "-l", LogFile);
        }
        catch (InvalidOperationException error) when (File.Exists(LogFile))
        {
            throw new InvalidOperationException($"PostgreSQL did not start: {File.ReadAllText(LogFile)}", error);
        }
    }

    private void Remove()
    {
        lock (_removalLock)
        {
            AppDomain.CurrentDomain.ProcessExit -= OnExit;
            if (File.Exists(PidFile))
            {
                Control("stop", "-m", "immediate");
            }

            if (Directory.Exists(_folder))
            {
                Directory.Delete(_folder, recursive: true);
            }
        }
    }

    private void OnExit(object? sender, EventArgs e) => Remove();

    private void Control(params string[] arguments) => Run("pg_ctl", [.. arguments, "-D", Data, "-w", "-s"]);

    private void Run(string program, params string[] arguments) =>
        Tool.Run(Tool.PathOf(Bin, program), arguments, (ProcessStartInfo start) =>
        {
            start.WorkingDirectory = _folder;
            start.UserName = Tool.ServerUser ?? "";

            // On Windows the server inherits pg_ctl's pipes, and reading them would never end.
            start.RedirectStandardOutput = start.RedirectStandardError = program != "pg_ctl";
        });
}
