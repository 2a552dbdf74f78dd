using System.Diagnostics.CodeAnalysis;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using TemporalSql.EntityFrameworkCore.Migrations;
using TemporalSql.EntityFrameworkCore.Modeling;

namespace TemporalSql.EntityFrameworkCore;

/// <summary>Puts TemporalSql among EF Core's services, before or after the database's provider.</summary>
internal sealed class OptionsExtension : IDbContextOptionsExtension
{
    public DbContextOptionsExtensionInfo Info => new Description(this);

    public static void AddTo(DbContextOptionsBuilder builder)
    {
        ((IDbContextOptionsBuilderInfrastructure)builder).AddOrUpdateExtension(new OptionsExtension());

        // A replacement that names our class outranks the application's, which then goes inside ours. It is made only
        // beside others, since none is allowed with a service provider of the application's own.
        if (builder.Options.FindExtension<CoreOptionsExtension>()?.ReplacedServices is not null)
        {
            builder.ReplaceService<IMigrationsModelDiffer, ModelDiffer, ModelDiffer>();
            builder.ReplaceService<IMigrationsSqlGenerator, SqlGenerator, SqlGenerator>();
        }
    }

    /// <summary>Makes the service that the context would have had without TemporalSql.</summary>
    [UnconditionalSuppressMessage(
        "Trimming", "IL2072", Justification = "ReplaceService keeps the constructors of the types that it is given.")]
    public static TService Displaced<TService>(IServiceProvider services)
    {
        IDbContextOptions options = services.GetRequiredService<IDbContextOptions>();
        ServiceCollection others = [];
        foreach (IDbContextOptionsExtension extension in options.Extensions.Where(each => each is not OptionsExtension))
        {
            extension.ApplyServices(others);
        }

        ServiceDescriptor service = others.Last(each => each.ServiceType == typeof(TService));
        IReadOnlyDictionary<(Type, Type?), Type>? replaced =
            options.FindExtension<CoreOptionsExtension>()?.ReplacedServices;
        Type? type = replaced?.GetValueOrDefault((typeof(TService), service.ImplementationType))
            ?? replaced?.GetValueOrDefault((typeof(TService), null))
            ?? service.ImplementationType;
        return (TService)(type is null
            ? service.ImplementationInstance ?? service.ImplementationFactory!(services)
            : ActivatorUtilities.CreateInstance(services, type));
    }

    public void ApplyServices(IServiceCollection services)
    {
        services.Replace(ServiceDescriptor.Scoped<IInterceptors, LastInterceptor>());
        services.Replace(ServiceDescriptor.Scoped<IMigrationsModelDiffer, ModelDiffer>());
        services.Replace(ServiceDescriptor.Scoped<IMigrationsSqlGenerator, SqlGenerator>());
        services.AddScoped<IConventionSetPlugin, SetupCheck>();
    }

    public void Validate(IDbContextOptions options)
    {
    }

    private sealed class Description(IDbContextOptionsExtension extension) : DbContextOptionsExtensionInfo(extension)
    {
        public override bool IsDatabaseProvider => false;

        public override string LogFragment => "using TemporalSql ";

        public override int GetServiceProviderHashCode() => 0;

        public override bool ShouldUseSameServiceProvider(DbContextOptionsExtensionInfo other) => other is Description;

        public override void PopulateDebugInfo(IDictionary<string, string> debugInfo) => debugInfo["TemporalSql"] = "1";
    }
}
