using System.Data.Common;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace TemporalSql.Provider.Hosting;

/// <summary>Puts a <see cref="TemporalDataSource"/> in a container, before or after the driver's own.</summary>
/// <param name="services">The container.</param>
/// <param name="key">The services' key. Without one, the container need not know of keys.</param>
/// <param name="driver">The database's package.</param>
internal sealed class Registration(IServiceCollection services, object? key, IDriver driver)
{
    public static T? Find<T>(IServiceProvider provider, object? key)
        where T : class => key is null ? provider.GetService<T>() : provider.GetKeyedService<T>(key);

    /// <param name="choose">Gives the driver's data source, and is told the one registered before, if any.</param>
    /// <param name="configure">Sets the options.</param>
    public IServiceCollection Add(
        Func<IServiceProvider, DbDataSource?, DbDataSource> choose, Action<TemporalSqlOptions>? configure)
    {
        if (Last<TemporalDataSource>() is not null)
        {
            return services;
        }

        // One that lives shorter, such as a tenant's, is another at each asking, and cannot be replaced by ours.
        ServiceDescriptor? source = Last<DbDataSource>(), connection = Last<DbConnection>();
        ServiceDescriptor? shared = source is { Lifetime: ServiceLifetime.Singleton } ? source : null;
        Register(null, ServiceLifetime.Singleton, provider =>
        {
            TemporalSqlOptions options = TemporalSqlOptions.From(each =>
            {
                each.LoggerFactory = provider.GetService<ILoggerFactory>();
                configure?.Invoke(each);
            });
            DbDataSource inner = choose(provider, Create<DbDataSource>(shared, provider));
            TemporalDataSource db = new(driver.CreateEngine(inner, options));
            if (source != shared)
            {
                Log.LeftInContainer(db.Engine.Logger, nameof(DbDataSource), "is not a singleton");
            }

            return db;
        });
        if (source == shared)
        {
            Serve<DbDataSource>(source, ServiceLifetime.Singleton, each => each.ConnectionString, (db, _) => db);
        }

        Serve<DbConnection>(
            connection, connection?.Lifetime ?? ServiceLifetime.Transient, each => each.ConnectionString,
            (db, theirs) => theirs is null ? db.CreateConnection() : db.Wrap(theirs));
        return services.AddSingleton<IHostedService>(provider => new DataSourceInitializer(provider, key));
    }

    /// <summary>Whether two connection strings say the same, but for the password, which drivers hide.</summary>
    public static bool AreAlike(string one, string other)
    {
        static DbConnectionStringBuilder Settings(string text)
        {
            DbConnectionStringBuilder settings = new() { ConnectionString = text };
            settings.Remove("Password");
            return settings;
        }

        return one == other || Settings(one).EquivalentTo(Settings(other));
    }

    private static T? Create<T>(ServiceDescriptor? descriptor, IServiceProvider provider)
        where T : class => (T?)(descriptor switch
        {
            null => null,
            { IsKeyedService: true } keyed => keyed.KeyedImplementationInstance
                ?? keyed.KeyedImplementationFactory?.Invoke(provider, keyed.ServiceKey)
                ?? ActivatorUtilities.CreateInstance(provider, keyed.KeyedImplementationType!),
            _ => descriptor.ImplementationInstance
                ?? descriptor.ImplementationFactory?.Invoke(provider)
                ?? ActivatorUtilities.CreateInstance(provider, descriptor.ImplementationType!),
        });

    /// <summary>Takes an earlier service's place, unless that would give its users another database or role.</summary>
    private void Serve<T>(
        ServiceDescriptor? earlier, ServiceLifetime lifetime, Func<T, string> settingsOf,
        Func<TemporalDataSource, T?, T> serve)
        where T : class
    {
        int warned = 0;
        Register(earlier, lifetime, provider =>
        {
            TemporalDataSource db = Find<TemporalDataSource>(provider, key)!;
            T? theirs = Create<T>(earlier, provider);
            if (theirs is null || AreAlike(db.ConnectionString, settingsOf(theirs)))
            {
                return serve(db, theirs);
            }

            if (Interlocked.Exchange(ref warned, 1) == 0)
            {
                Log.LeftInContainer(db.Engine.Logger, typeof(T).Name, "has another connection string");
            }

            return theirs;
        });
    }

    private void Register<T>(ServiceDescriptor? replaced, ServiceLifetime lifetime, Func<IServiceProvider, T> create)
        where T : class
    {
        if (replaced is not null)
        {
            services.Remove(replaced);
        }

        services.Add(key is null
            ? new ServiceDescriptor(typeof(T), create, lifetime)
            : new ServiceDescriptor(typeof(T), key, (provider, _) => create(provider), lifetime));
    }

    private ServiceDescriptor? Last<T>() =>
        services.LastOrDefault(each => each.ServiceType == typeof(T) && Equals(each.ServiceKey, key));
}
