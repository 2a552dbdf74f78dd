using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Metadata.Conventions;
using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;
using TemporalSql.EntityFrameworkCore.Migrations;

namespace TemporalSql.EntityFrameworkCore.Modeling;

/// <summary>Refuses a model with temporal indexes in a context that would never create them.</summary>
internal sealed class SetupCheck(IServiceProvider services)
    : IConventionSetPlugin, IModelInitializedConvention, IModelFinalizingConvention
{
    // On a model while a context that uses TemporalSql is building it, and so never in a snapshot.
    private const string Mark = "TemporalSql:InUse";

    // Without our services, only what its conventions have left on the model tells the provider. An application may set
    // the first itself and then test on SQLite, which has no limit on names.
    private static readonly (string Annotation, int LongestName)[] SupportedProviders =
        [("Npgsql:ValueGenerationStrategy", 63), ("SqlServer:ValueGenerationStrategy", 128)];

    public static void RequireUseTemporalSql(IReadOnlyEntityType entity)
    {
        IReadOnlyModel model = entity.Model;
        bool IsOf((string Annotation, int LongestName) provider) =>
            model.FindAnnotation(provider.Annotation) is IConventionAnnotation annotation
            && (annotation.GetConfigurationSource() == ConfigurationSource.Convention
                || model.GetMaxIdentifierLength() == provider.LongestName);

        if (model.FindAnnotation(Mark) is null && SupportedProviders.Any(IsOf))
        {
            throw new InvalidOperationException(
                $"{entity.DisplayName()} has a temporal index, but its context would neither create nor use it. Call "
                + "UseTemporalSql on the context's options, in a design-time factory too, and leave out "
                + "UseInternalServiceProvider.");
        }
    }

    public ConventionSet ModifyConventions(ConventionSet conventionSet)
    {
        conventionSet.ModelInitializedConventions.Add(this);
        conventionSet.ModelFinalizingConventions.Add(this);
        return conventionSet;
    }

    public void ProcessModelInitialized(
        IConventionModelBuilder modelBuilder, IConventionContext<IConventionModelBuilder> context) =>
        modelBuilder.Metadata.SetAnnotation(Mark, true);

    public void ProcessModelFinalizing(
        IConventionModelBuilder modelBuilder, IConventionContext<IConventionModelBuilder> context)
    {
        modelBuilder.Metadata.RemoveAnnotation(Mark);
        if (modelBuilder.Metadata.GetEntityTypes().SelectMany(ModelIndexes.Of).Any()
            && Drivers.For(services.GetRequiredService<IDatabaseProvider>().Name) is not null)
        {
            Require<IMigrationsModelDiffer, ModelDiffer>();
            Require<IMigrationsSqlGenerator, SqlGenerator>();
        }
    }

    private void Require<TService, TOurs>()
        where TService : notnull
    {
        if (services.GetRequiredService<TService>() is not TOurs and var other)
        {
            throw new InvalidOperationException(
                $"{other.GetType().Name} has replaced TemporalSql's {typeof(TService).Name}, so the model's temporal "
                + "indexes would not be created. Call UseTemporalSql after the call that replaces it.");
        }
    }
}
