using Microsoft.EntityFrameworkCore.Migrations.Operations;
using TemporalSql.EntityFrameworkCore.Modeling;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.EntityFrameworkCore.Migrations;

/// <summary>
/// One thing that a scaffolded migration does. It travels as an annotation on an otherwise empty AlterDatabase, which
/// EF Core's tools can write as C# unaided, and which other databases' providers pass over.
/// </summary>
internal sealed record Step(string Kind, IndexArguments? Index = null)
{
    // Users' migrations hold these names.
    public const string Install = "TemporalSql:Install";
    public const string UninstallIfUnused = "TemporalSql:UninstallIfUnused";
    public const string CreateIndex = "TemporalSql:CreateIndex";
    public const string DropIndex = "TemporalSql:DropIndex";
    public const string SetTracking = "TemporalSql:SetTracking";

    public static IEnumerable<Step> In(MigrationOperation operation) =>
        from annotation in (operation as AlterDatabaseOperation)?.GetAnnotations() ?? []
        where annotation.Name.StartsWith("TemporalSql:", StringComparison.Ordinal)
        select new Step(annotation.Name, annotation.Value is true ? null : IndexText.Read(annotation.Value));

    public static MigrationOperation ToOperation(Step step) =>
        new AlterDatabaseOperation { [step.Kind] = step.Index is null ? true : IndexText.Write(step.Index) };
}
