using System.Net;
using System.Text;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.Packaging;

/// <summary>A mock Docker engine on loopback that answers a ping and fails every other request.</summary>
internal sealed class FailingDockerEngine : IDisposable
{
    public const string ErrorMessage = "no space left on device";

    private readonly HttpListener _listener = new();
    private readonly int _port = Tool.FreePort();

    public FailingDockerEngine()
    {
        _listener.Prefixes.Add($"http://127.0.0.1:{_port}/");
        _listener.Start();
        _ = ServeRequestsAsync();
    }

    /// <summary>The value for DOCKER_HOST.</summary>
    public string Endpoint => $"tcp://127.0.0.1:{_port}";

    public void Dispose() => _listener.Close();

    /// <summary>Ends with an unobserved exception when the listener closes.</summary>
    private async Task ServeRequestsAsync()
    {
        while (true)
        {
            HttpListenerContext context = await _listener.GetContextAsync();
            bool isPing = context.Request.Url!.AbsolutePath.EndsWith("/_ping", StringComparison.Ordinal);
            context.Response.StatusCode = (int)(isPing ? HttpStatusCode.OK : HttpStatusCode.InternalServerError);
            string body = isPing ? "OK" : $$"""{"message":"{{ErrorMessage}}"}""" + "\n";
            context.Response.Close(Encoding.UTF8.GetBytes(body), willBlock: true);
        }
    }
}
