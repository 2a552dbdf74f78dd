using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;
using TemporalSql.EntityFrameworkCore.Modeling;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.EntityFrameworkCore.Migrations;

/// <summary>
/// Adds temporal indexes to the difference between two models. Those that go or are in the way are dropped before all
/// of EF Core's own operations, and those that come or come back are created after them all.
/// </summary>
internal sealed class ModelDiffer(IServiceProvider services) : IMigrationsModelDiffer
{
    // Every context is given a differ, and few use it.
    private IMigrationsModelDiffer Inner => field ??= OptionsExtension.Displaced<IMigrationsModelDiffer>(services);

    public bool HasDifferences(IRelationalModel? source, IRelationalModel? target) =>
        Inner.HasDifferences(source, target) || Around([], source, target).Count > 0;

    public IReadOnlyList<MigrationOperation> GetDifferences(IRelationalModel? source, IRelationalModel? target) =>
        Around(Inner.GetDifferences(source, target), source, target);

    private IReadOnlyList<MigrationOperation> Around(
        IReadOnlyList<MigrationOperation> operations, IRelationalModel? source, IRelationalModel? target)
    {
        if (Drivers.For(services.GetRequiredService<IDatabaseProvider>().Name)?.Migrations is not { } dialect)
        {
            return operations;
        }

        // As for EF Core, a table that either model excludes is someone else's to change.
        bool IsMigrated(IndexArguments index) =>
            source?.FindTable(index.Table, index.Schema) is not { IsExcludedFromMigrations: true }
            && target?.FindTable(index.Table, index.Schema) is not { IsExcludedFromMigrations: true };

        List<IndexArguments> had = ModelIndexes.In(source).FindAll(IsMigrated);
        List<IndexArguments> wanted = ModelIndexes.In(target).FindAll(IsMigrated);
        List<IndexArguments> missing = [.. wanted];
        List<Step> before = [], after = [];
        foreach (IndexArguments old in had)
        {
            IndexArguments? left = Survival.After(operations, old, source!.FindTable(old.Table, old.Schema)!, dialect);
            IndexArguments named = new() { Schema = old.Schema, Name = old.Name };
            if (left is null || missing.Find(index => AreBuiltAlike(index, left)) is not { } kept)
            {
                before.Add(new(Step.DropIndex, named));
                continue;
            }

            missing.Remove(kept);
            if ((kept.TrackChanges, kept.Retention) != (old.TrackChanges, old.Retention))
            {
                after.Add(
                    new(Step.SetTracking, named with { TrackChanges = kept.TrackChanges, Retention = kept.Retention }));
            }
        }

        if (had.Count > 0 && wanted.Count == 0)
        {
            before.Add(new(Step.UninstallIfUnused));
        }
        else if (had.Count == 0 && wanted.Count > 0)
        {
            after.Add(new(Step.Install));
        }

        // A new table has no writers, so its migration can stay one transaction.
        bool IsOnNewTable(IndexArguments index) => operations.OfType<CreateTableOperation>()
            .Any(table => (table.Schema, table.Name) == (index.Schema, index.Table));

        after.AddRange(missing.Select(index =>
            new Step(Step.CreateIndex, index with { Online = index.Online && !IsOnNewTable(index) })));
        return [.. before.Select(Step.ToOperation), .. operations, .. after.Select(Step.ToOperation)];
    }

    private static bool AreBuiltAlike(IndexArguments one, IndexArguments other) => IndexText.AreEqual(
        one, other with { Online = one.Online, TrackChanges = one.TrackChanges, Retention = one.Retention });
}
