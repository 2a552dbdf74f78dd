using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace TemporalSql.Provider.Hosting;

/// <summary>Creates the data source as the host starts, so that its caches need no first request.</summary>
internal sealed class DataSourceInitializer(IServiceProvider provider, object? key) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            Registration.Find<TemporalDataSource>(provider, key);
        }
        catch (Exception error)
        {
            // The host may never need it. Whoever does gets the same error.
            Log.CannotStart(provider.GetRequiredService<ILoggerFactory>().CreateLogger(Log.Category), error);
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
