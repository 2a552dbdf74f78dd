using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Migrations;
using TemporalSql.EntityFrameworkCore;
using TemporalSql.Relational.Dialects;

namespace TemporalSql;

/// <summary>
/// Creates and drops temporal indexes that the model does not declare. Names are exact, as the database has them.
/// </summary>
public static class TemporalSqlMigrationExtensions
{
    /// <summary>Installs or refreshes TemporalSql's SQL routines. It is safe to repeat.</summary>
    public static MigrationBuilder InstallTemporalSql(this MigrationBuilder migration) =>
        Run(migration, dialect => dialect.InstallSql);

    /// <summary>Removes every temporal index and TemporalSql's routines.</summary>
    public static MigrationBuilder UninstallTemporalSql(this MigrationBuilder migration) =>
        Run(migration, dialect => dialect.UninstallSql);

    /// <summary>Calls <c>temporalsql.create_index</c>, whose arguments these are.</summary>
    /// <param name="migration">The migration.</param>
    /// <param name="name">The index's name.</param>
    /// <param name="table">The table.</param>
    /// <param name="startColumn">Its start column.</param>
    /// <param name="endColumn">Its end column.</param>
    /// <param name="schema">Its schema; left out, the search path finds it.</param>
    /// <param name="partitionBy">Columns that queries often fix, such as a room.</param>
    /// <param name="bounds"><c>[)</c> or <c>[]</c>.</param>
    /// <param name="layout"><c>auto</c>, <c>tide</c> or <c>ritree</c>.</param>
    /// <param name="trackChanges">Whether to track changes too, as a cache needs.</param>
    /// <param name="valueColumn">A number that queries limit together with time.</param>
    /// <param name="typeColumn">What top-k queries group rows by.</param>
    /// <param name="weightColumn">What top-k queries rank rows by.</param>
    public static MigrationBuilder CreateTemporalIndex(
        this MigrationBuilder migration, string name, string table, string startColumn, string endColumn,
        string? schema = null, string[]? partitionBy = null, string bounds = "[)", string layout = "auto",
        bool trackChanges = false, string? valueColumn = null, string? typeColumn = null,
        string? weightColumn = null) =>
        migration.CreateTemporalIndex(
            name, table, startColumn, endColumn, functions: true, schema, partitionBy, bounds, layout, trackChanges,
            valueColumn, typeColumn, weightColumn);

    /// <summary>The same, with or without the generated SQL functions.</summary>
    /// <param name="migration">The migration.</param>
    /// <param name="name">The index's name.</param>
    /// <param name="table">The table.</param>
    /// <param name="startColumn">Its start column.</param>
    /// <param name="endColumn">Its end column.</param>
    /// <param name="functions">
    /// False for an index that only the provider uses, and that never stands in a later migration's way.
    /// SQL Server ignores it.
    /// </param>
    /// <param name="schema">Its schema; left out, the search path finds it.</param>
    /// <param name="partitionBy">Columns that queries often fix, such as a room.</param>
    /// <param name="bounds"><c>[)</c> or <c>[]</c>.</param>
    /// <param name="layout"><c>auto</c>, <c>tide</c> or <c>ritree</c>.</param>
    /// <param name="trackChanges">Whether to track changes too, as a cache needs.</param>
    /// <param name="valueColumn">A number that queries limit together with time.</param>
    /// <param name="typeColumn">What top-k queries group rows by.</param>
    /// <param name="weightColumn">What top-k queries rank rows by.</param>
    public static MigrationBuilder CreateTemporalIndex(
        this MigrationBuilder migration, string name, string table, string startColumn, string endColumn,
        bool functions, string? schema = null, string[]? partitionBy = null, string bounds = "[)",
        string layout = "auto", bool trackChanges = false, string? valueColumn = null, string? typeColumn = null,
        string? weightColumn = null)
    {
        IndexArguments index = new()
        {
            Schema = schema,
            Name = Given(name),
            Table = Given(table),
            Start = Given(startColumn),
            End = Given(endColumn),
            Layout = Given(layout),
            Bounds = Given(bounds),
            PartitionBy = Array.ConvertAll(partitionBy ?? [], column => Given(column)),
            Value = valueColumn,
            Type = typeColumn,
            Weight = weightColumn,
            TrackChanges = trackChanges,
            Functions = functions,
        };
        return Run(migration, dialect => dialect.CreateIndexSql(index));
    }

    /// <summary>Calls <c>temporalsql.drop_index</c>.</summary>
    public static MigrationBuilder DropTemporalIndex(
        this MigrationBuilder migration, string name, string? schema = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Run(migration, dialect => dialect.DropIndexSql(schema, name));
    }

    private static MigrationBuilder Run(MigrationBuilder migration, Func<IMigrationDialect, string> sql)
    {
        ArgumentNullException.ThrowIfNull(migration);
        if (Drivers.For(migration.ActiveProvider) is { } driver)
        {
            migration.Sql(sql(driver.Migrations));
        }

        return migration;
    }

    private static string Given(string value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        value ?? throw new ArgumentNullException(name);
}
