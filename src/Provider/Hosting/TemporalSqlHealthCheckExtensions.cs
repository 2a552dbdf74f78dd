using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using TemporalSql.Provider.Hosting;

namespace TemporalSql;

/// <summary>Adds TemporalSql to an application's health checks.</summary>
public static class TemporalSqlHealthCheckExtensions
{
    /// <summary>
    /// Checks that the container's <see cref="TemporalDataSource"/> finds indexes, that none has a problem or is due to
    /// be rebuilt, and that its caches answer. Each check runs <c>temporalsql.status()</c>.
    /// </summary>
    /// <param name="builder">What <c>AddHealthChecks</c> returned.</param>
    /// <param name="name">The check's name.</param>
    /// <param name="failureStatus">What a problem counts as. Answers stay right through any, only slower.</param>
    /// <param name="tags">For choosing among checks.</param>
    /// <param name="serviceKey">The data source's key, if it has one.</param>
    public static IHealthChecksBuilder AddTemporalSql(
        this IHealthChecksBuilder builder, string name = "temporalsql",
        HealthStatus failureStatus = HealthStatus.Degraded, IEnumerable<string>? tags = null, object? serviceKey = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        string remedy = serviceKey is null ? "AddTemporalSql" : $"AddKeyedTemporalSql with the key {serviceKey}";
        HealthCheck Create(IServiceProvider provider) => Registration.Find<TemporalDataSource>(provider, serviceKey)
            is { Engine: var engine }
            ? new(engine.Source, engine.Dialect, engine.Catalog, engine.Caches)
            : throw new InvalidOperationException($"There is no TemporalDataSource to check. Call {remedy}.");

        return builder.Add(new HealthCheckRegistration(name, Create, failureStatus, tags));
    }
}
