using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.EntityFrameworkCore.Migrations;

/// <summary>Tells whether an index can stand while a migration changes its table.</summary>
internal static class Survival
{
    /// <summary>The index with its columns as they are then called; null if it must be dropped first.</summary>
    public static IndexArguments? After(
        IEnumerable<MigrationOperation> operations, IndexArguments index, ITable table, IMigrationDialect dialect)
    {
        // The ranked B-trees and the change log hold copies of the key.
        string[] key = [.. table.PrimaryKey?.Columns.Select(column => column.Name) ?? []];
        bool Needs(string column) => !dialect.FollowsColumns || key.Contains(column) || index.Columns.Contains(column);

        foreach (MigrationOperation operation in operations.Where(operation => IsOn(table, operation)))
        {
            bool isInTheWay = operation switch
            {
                DropTableOperation or RenameTableOperation or DropPrimaryKeyOperation or AddPrimaryKeyOperation => true,
                DropColumnOperation drop => Needs(drop.Name),
                AlterColumnOperation alter => Needs(alter.Name) && (!dialect.FollowsColumns || Retypes(alter)),
                RenameColumnOperation rename => !dialect.FollowsColumns || key.Contains(rename.Name),
                AddColumnOperation or AlterTableOperation => !dialect.FollowsColumns,
                _ => false,
            };
            if (isInTheWay)
            {
                return null;
            }

            if (operation is RenameColumnOperation renamed)
            {
                index = index.WithColumns(column => column == renamed.Name ? renamed.NewName : column);
            }
        }

        return index;
    }

    private static bool IsOn(ITable table, MigrationOperation operation) =>
        operation is ITableMigrationOperation on && (on.Schema, on.Table) == (table.Schema, table.Name);

    /// <summary>More than a comment, a default or the way that values are generated.</summary>
    private static bool Retypes(AlterColumnOperation alter) => Shape(alter) != Shape(alter.OldColumn);

    private static (string?, string?, bool, string?, bool?) Shape(ColumnOperation column) =>
        (column.ColumnType, column.Collation, column.IsNullable, column.ComputedColumnSql, column.IsStored);
}
