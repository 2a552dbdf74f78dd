using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;

namespace TemporalSql.SqlServer.Tests.Tool;

/// <summary>
/// Speaks enough of SQL Server's protocol on loopback for the real SqlClient to connect. It runs no T-SQL: it notes
/// each statement, follows transactions, and gives the answers that a test supplies.
/// </summary>
public sealed class FakeServer : IAsyncDisposable
{
    public const string Database = "shop", User = "ann";

    private const byte Attention = 6, Login = 16, PreLogin = 18;
    private const int Header = 8, LargestBody = 4000;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _serving;

    public FakeServer()
    {
        _listener.Start();
        _serving = Task.Run(ServeAsync);
    }

    public string ConnectionString =>
        $"Server=tcp:127.0.0.1,{((IPEndPoint)_listener.LocalEndpoint).Port};User ID={User};Encrypt=false;Pooling=false";

    /// <summary>Tokens from <see cref="Reply"/>. Null leaves the client waiting until it cancels.</summary>
    public Func<Request, byte[]?> Answer { get; set; } = _ => [];

    public List<Request> Requests { get; } = [];

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => _serving);
        _listener.Dispose();
        _stop.Dispose();
    }

    private async Task ServeAsync()
    {
        while (true)
        {
            using TcpClient client = await _listener.AcceptTcpClientAsync(_stop.Token);
            client.NoDelay = true;
            try
            {
                while (true)
                {
                    (byte kind, byte[] message) = await ReceiveAsync(client.GetStream());
                    await SendAsync(client.GetStream(), Respond(kind, message) ?? []);
                }
            }
            catch (IOException)
            {
                // The client has closed its connection.
            }
        }
    }

    private byte[]? Respond(byte kind, byte[] message) => kind switch
    {
        PreLogin => Reply.Greeting,
        Login => [.. Reply.LoggedIn(Database), .. Reply.Done],
        Attention => Reply.Cancelled,
        _ => Run(Request.Read(kind, message)) is { } tokens ? [.. tokens, .. Reply.Done] : null,
    };

    private byte[]? Run(Request request)
    {
        Requests.Add(request);
        return request.Text switch
        {
            "begin transaction" => Reply.Began,
            "commit" or "rollback" or "if @@trancount > 0 rollback" => Reply.Ended,
            _ => Answer(request),
        };
    }

    private async Task<(byte Kind, byte[] Message)> ReceiveAsync(NetworkStream stream)
    {
        byte[] header = new byte[Header];
        List<byte> message = [];
        do
        {
            await stream.ReadExactlyAsync(header, _stop.Token);
            byte[] body = new byte[BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(2)) - Header];
            await (body.Length > 0 ? stream.ReadExactlyAsync(body, _stop.Token) : default);
            message.AddRange(body);
        }
        while ((header[1] & 1) == 0);
        return (header[0], [.. message]);
    }

    private async Task SendAsync(NetworkStream stream, byte[] message)
    {
        byte[][] bodies = [.. message.Chunk(LargestBody)];
        foreach (byte[] body in bodies)
        {
            byte[] packet = [4, Convert.ToByte(body == bodies[^1]), .. new byte[Header - 2], .. body];
            BinaryPrimitives.WriteUInt16BigEndian(packet.AsSpan(2), (ushort)packet.Length);
            await stream.WriteAsync(packet, _stop.Token);
        }
    }
}
