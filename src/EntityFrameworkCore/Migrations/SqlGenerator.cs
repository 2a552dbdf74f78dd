using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.EntityFrameworkCore.Migrations;

/// <summary>Turns a migration's steps into SQL, and leaves the operations between them to the provider.</summary>
internal sealed class SqlGenerator(IServiceProvider services) : IMigrationsSqlGenerator
{
    // Every context is given a generator, and few use it.
    private IMigrationsSqlGenerator Inner => field ??= OptionsExtension.Displaced<IMigrationsSqlGenerator>(services);

    public IReadOnlyList<MigrationCommand> Generate(
        IReadOnlyList<MigrationOperation> operations,
        IModel? model = null,
        MigrationsSqlGenerationOptions options = MigrationsSqlGenerationOptions.Default)
    {
        if (!operations.SelectMany(Step.In).Any()
            || Drivers.For(services.GetRequiredService<IDatabaseProvider>().Name)?.Migrations is not { } dialect)
        {
            return Inner.Generate(operations, model, options);
        }

        // The provider is given each run of operations apart, since it may add commands at the end that a step must
        // come after: SQL Server's turns system versioning back on there.
        List<MigrationCommand> commands = [];
        List<MigrationOperation> run = [];
        foreach (MigrationOperation operation in operations)
        {
            Step[] steps = [.. Step.In(operation)];
            if (steps.Length == 0)
            {
                run.Add(operation);
                continue;
            }

            commands.AddRange(Inner.Generate(run, model, options));
            commands.AddRange(steps.SelectMany(step => Commands(step, dialect, model, options)));
            run = [];
        }

        return [.. commands, .. Inner.Generate(run, model, options)];
    }

    private static string? SqlOf(Step step, IMigrationDialect dialect) => step switch
    {
        (Step.Install, null) => dialect.EnsureInstalledSql,
        (Step.UninstallIfUnused, null) => dialect.UninstallIfUnusedSql,
        (Step.CreateIndex, { } index) => dialect.CreateIndexSql(index),
        (Step.DropIndex, { } index) => dialect.DropIndexSql(index.Schema, index.Name),
        (Step.SetTracking, { } index) => dialect.TrackingSql(index),
        _ => throw new InvalidOperationException(
            $"A migration has the annotation \"{step.Kind}\" in a form that this release does not know. "
            + "Undo the edit, or update TemporalSql.EntityFrameworkCore."),
    };

    private IEnumerable<MigrationCommand> Commands(
        Step step, IMigrationDialect dialect, IModel? model, MigrationsSqlGenerationOptions options)
    {
        IReadOnlyList<MigrationCommand> plain = SqlOf(step, dialect) is { } sql
            ? Inner.Generate([new SqlOperation { Sql = sql }], model, options)
            : [];

        // A script cannot build online, where each command comes from the answer to the last.
        return step is (Step.CreateIndex, { Online: true } index)
            && dialect.BuildOnline is { } build
            && !options.HasFlag(MigrationsSqlGenerationOptions.Script)
                ? [new OnlineBuild(plain[0], (connection, cancellation) => build(connection, index, cancellation))]
                : plain;
    }
}
