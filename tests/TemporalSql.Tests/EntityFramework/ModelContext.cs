using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Microsoft.EntityFrameworkCore.Storage;

namespace TemporalSql.Tests.EntityFramework;

/// <summary>A context whose model is given, so that one test can go from one model to another.</summary>
public sealed class ModelContext(Action<DbContextOptionsBuilder> configure, Action<ModelBuilder> build) : DbContext
{
    private IRelationalModel Tables => this.GetService<IDesignTimeModel>().Model.GetRelationalModel();

    /// <summary>The operations, with TemporalSql's under their own names, as in "DropIndex AlterColumn".</summary>
    public static string Spell(IEnumerable<MigrationOperation> operations) => string.Join(' ', operations.Select(each =>
        each.GetAnnotations().Select(note => note.Name.Split(':')).FirstOrDefault(name => name[0] == "TemporalSql")?[1]
        ?? each.GetType().Name.Replace("Operation", "")));

    /// <summary>What a migration from another model to this one would hold. Null is the empty model.</summary>
    public IReadOnlyList<MigrationOperation> From(ModelContext? source) => Difference(source?.Tables, Tables);

    public IReadOnlyList<MigrationOperation> ToNothing() => Difference(Tables, null);

    public IReadOnlyList<MigrationCommand> Commands(
        IReadOnlyList<MigrationOperation> operations, MigrationsSqlGenerationOptions options = default) =>
        this.GetService<IMigrationsSqlGenerator>()
            .Generate(operations, this.GetService<IDesignTimeModel>().Model, options);

    public Task RunAsync(IReadOnlyList<MigrationOperation> operations) => this.GetService<IMigrationCommandExecutor>()
        .ExecuteNonQueryAsync(Commands(operations), this.GetService<IRelationalConnection>());

    // With services of its own, it has a model of its own.
    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
        configure(optionsBuilder.EnableServiceProviderCaching(false));

    protected override void OnModelCreating(ModelBuilder modelBuilder) => build(modelBuilder);

    private IReadOnlyList<MigrationOperation> Difference(IRelationalModel? source, IRelationalModel? target)
    {
        IMigrationsModelDiffer differ = this.GetService<IMigrationsModelDiffer>();
        IReadOnlyList<MigrationOperation> operations = differ.GetDifferences(source, target);
        Assert.Equal(operations.Count > 0, differ.HasDifferences(source, target));
        return operations;
    }
}
