using System.Data.Common;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Npgsql;
using TemporalSql.Provider.Hosting;

namespace TemporalSql;

public static partial class NpgsqlTemporalSqlExtensions
{
    /// <summary>
    /// Wraps the container's <see cref="NpgsqlDataSource"/>, whether that is registered before this call or after it.
    /// The result is a <see cref="TemporalDataSource"/>, and also serves <see cref="DbDataSource"/> and
    /// <see cref="DbConnection"/>. Logs go to the container's logger factory.
    /// </summary>
    public static IServiceCollection AddTemporalSql(
        this IServiceCollection services, Action<TemporalSqlOptions>? configure = null) =>
        services.AddKeyedTemporalSql(null, configure);

    /// <summary>
    /// The same for a connection string. A data source that is already registered for that string is the one wrapped.
    /// </summary>
    public static IServiceCollection AddTemporalSql(
        this IServiceCollection services, string connectionString, Action<TemporalSqlOptions>? configure = null) =>
        services.AddKeyedTemporalSql(null, connectionString, configure);

    /// <summary>The same around a data source that you build. The container disposes it.</summary>
    public static IServiceCollection AddTemporalSql(
        this IServiceCollection services,
        Func<IServiceProvider, NpgsqlDataSource> createDataSource,
        Action<TemporalSqlOptions>? configure = null) =>
        services.AddKeyedTemporalSql(null, createDataSource, configure);

    /// <summary>Wraps the container's <see cref="NpgsqlDataSource"/> of a key, and registers it by that key.</summary>
    public static IServiceCollection AddKeyedTemporalSql(
        this IServiceCollection services, object? serviceKey, Action<TemporalSqlOptions>? configure = null) =>
        services.AddKeyedTemporalSql(serviceKey, provider => Registered(provider, serviceKey), configure);

    /// <summary>The same for a connection string.</summary>
    public static IServiceCollection AddKeyedTemporalSql(
        this IServiceCollection services, object? serviceKey, string connectionString,
        Action<TemporalSqlOptions>? configure = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(connectionString);

        // The earlier one may have type mappings or a password provider, on which its users depend.
        DbDataSource Choose(IServiceProvider provider, DbDataSource? earlier)
        {
            NpgsqlDataSourceBuilder builder = new(connectionString);
            return earlier is NpgsqlDataSource { ConnectionString: var settings }
                && Registration.AreAlike(settings, builder.ConnectionString)
                ? earlier
                : builder.UseLoggerFactory(provider.GetService<ILoggerFactory>()).Build();
        }

        return new Registration(services, serviceKey, Driver).Add(Choose, configure);
    }

    /// <summary>The same around a data source that you build. The container disposes it.</summary>
    public static IServiceCollection AddKeyedTemporalSql(
        this IServiceCollection services, object? serviceKey, Func<IServiceProvider, NpgsqlDataSource> createDataSource,
        Action<TemporalSqlOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(createDataSource);
        return new Registration(services, serviceKey, Driver)
            .Add((provider, _) => createDataSource(provider), configure);
    }

    private static NpgsqlDataSource Registered(IServiceProvider provider, object? key) =>
        Registration.Find<NpgsqlDataSource>(provider, key) ?? throw new InvalidOperationException(
            $"The container has no NpgsqlDataSource {(key is null ? "without a key" : $"of key {key}")} to wrap. Call "
            + "AddNpgsqlDataSource, give TemporalSql a connection string, or pass AddKeyedTemporalSql the right key.");
}
