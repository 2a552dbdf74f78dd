using TemporalSql.Provider.Execution;

namespace TemporalSql.Provider.Ado;

/// <summary>Notifies a session when a driver call that may commit has ended, with or without an error.</summary>
internal readonly struct WriteNotifier(Session? session) : IDisposable
{
    public void Dispose() => session?.MayHaveWritten();

    public Task<T> NotifyAfterAsync<T>(Task<T> call) => session is null ? call : AwaitAsync(call);

    private async Task<T> AwaitAsync<T>(Task<T> call)
    {
        using (this)
        {
            return await call.ConfigureAwait(false);
        }
    }

    public async Task NotifyAfterAsync(Task call)
    {
        using (this)
        {
            await call.ConfigureAwait(false);
        }
    }
}
