using System.Net;
using System.Net.Sockets;

namespace TemporalSql.Soak;

/// <summary>Passes connections on to a server on loopback. It can cut them all, or one in a long answer.</summary>
public sealed class Relay : IAsyncDisposable
{
    // Only a table or a batch of changes is so long; the driver's list of types is not.
    private const int LongAnswer = 200_000;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly Lock _cutsLock = new();
    private readonly Task _accepting;
    private TaskCompletionSource _cutAll = new();
    private int _cutsWanted;
    private int _cuts;

    public Relay(int serverPort)
    {
        ServerPort = serverPort;
        _listener.Start();
        _accepting = Task.Run(AcceptAsync);
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>Where new connections go.</summary>
    public int ServerPort { get; set; }

    public int Cuts => _cuts;

    public void CutNextLongAnswer() => Interlocked.Increment(ref _cutsWanted);

    /// <summary>Cuts every connection several times over, so that some are cut while they recover.</summary>
    public async Task CutAllAsync()
    {
        for (int pause = 50; pause <= 400; pause *= 2)
        {
            Interlocked.Exchange(ref _cutAll, new()).SetResult();
            await Task.Delay(pause);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _accepting;
        _listener.Dispose();
        _stop.Dispose();
    }

    private async Task AcceptAsync()
    {
        List<Task> connections = [];
        try
        {
            while (true)
            {
                connections.RemoveAll(connection => connection.IsCompleted);
                connections.Add(ServeAsync(await _listener.AcceptTcpClientAsync(_stop.Token)));
            }
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(connections);
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        using TcpClient server = new(AddressFamily.InterNetwork) { NoDelay = true };
        using (client)
        {
            try
            {
                await server.ConnectAsync(IPAddress.Loopback, ServerPort);
            }
            catch (SocketException)
            {
                // The server is down, which the client learns by being cut.
                return;
            }

            client.NoDelay = true;
            int answered = 0;
            await Task.WhenAny(
                _cutAll.Task,
                PumpAsync(client, server, _ => Interlocked.Exchange(ref answered, 0) >= 0),
                PumpAsync(server, client, bytes => Interlocked.Add(ref answered, bytes) < LongAnswer || !TakeCut()));
        }
    }

    private bool TakeCut()
    {
        lock (_cutsLock)
        {
            bool wanted = _cuts < _cutsWanted;
            _cuts += wanted ? 1 : 0;
            return wanted;
        }
    }

    private async Task PumpAsync(TcpClient from, TcpClient to, Func<int, bool> passes)
    {
        byte[] buffer = new byte[8192];
        while (await from.GetStream().ReadAsync(buffer, _stop.Token) is > 0 and int bytes && passes(bytes))
        {
            await to.GetStream().WriteAsync(buffer.AsMemory(0, bytes), _stop.Token);
        }
    }
}
