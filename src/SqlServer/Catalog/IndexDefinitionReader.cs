using System.Data;
using System.Data.Common;
using Microsoft.Data.SqlClient;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;
using TemporalSql.SqlServer.Driver;

namespace TemporalSql.SqlServer.Catalog;

/// <param name="Index">The dialect-neutral definition.</param>
/// <param name="Keyed">Whether its entries hold the primary key.</param>
/// <param name="History">The quoted name of the history table, if the bounds are a system-time period.</param>
internal sealed record IndexDescription(IndexDefinition Index, bool Keyed, string? History);

/// <summary>Reads an index's definition through temporalsql._describe.</summary>
internal static class IndexDefinitionReader
{
    public static async Task<IndexDescription> ReadAsync(
        DbConnection connection, string name, CancellationToken cancellation)
    {
        using SqlCommand command =
            SqlClientAccessor.CreateCommand(connection, "exec temporalsql._describe @name", ("@name", name));
        using DbDataReader reader = await ProcedureExecutor
            .RequireInstalledAsync(connection, command.ExecuteReaderAsync(cancellation)).ConfigureAwait(false);
        await reader.ReadAsync(cancellation).ConfigureAwait(false);
        Dictionary<string, object> index =
            Enumerable.Range(0, reader.FieldCount).ToDictionary(reader.GetName, reader.GetValue);
        string? upgradeMessage = FormatVersion.GetUpgradeMessage(index["format"] as int?);

        List<(ColumnDefinition Column, int? Key, int? Partition, bool Protected)> columns = [];
        await reader.NextResultAsync(cancellation).ConfigureAwait(false);
        while (await reader.ReadAsync(cancellation).ConfigureAwait(false))
        {
            ColumnDefinition column = CreateColumn(reader.GetString("name"), reader.GetString("type"));
            (int? key, int? partition) = (reader["key_ordinal"] as int?, reader["partition_ordinal"] as int?);
            columns.Add((column, key, partition, reader.GetBoolean("is_protected")));
        }

        ColumnDefinition FindColumn(string column) => columns.Find(entry => entry.Column.Name == column).Column
            ?? throw new InvalidOperationException(
                $"Column \"{column}\" of index \"{name}\" is gone, "
                    + $"or this user may not see table \"{index["table_name"]}\". "
                    + "Grant SELECT on it, or drop the index and create it again.");

        ColumnDefinition? FindOptionalColumn(string role) => index[role] is string column ? FindColumn(column) : null;

        // The server filters on a masked column's true values, which a cache would not have.
        static ColumnDefinition MakeUncacheable(ColumnDefinition column) =>
            column with { Kind = ValueKind.Other, ExactEquality = false };

        return new(
            new IndexDefinition
            {
                Start = FindOptionalColumn("start_column")!,
                End = FindOptionalColumn("end_column")!,
                Schema = (string)index["schema_name"],
                Name = (string)index["name"],
                TableSchema = (string)index["schema_name"],
                Table = (string)index["table_name"],
                TableId = (int)index["table_id"],
                IsVisible = (bool)index["is_visible"],
                Role = (string)index["role"],
                Names = (bool)index["ignores_case"] ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal,
                Columns = [.. columns.Select(entry => entry.Protected ? MakeUncacheable(entry.Column) : entry.Column)],
                HasSlotTables = (bool)index["slotted"],
                Layout = (string)index["layout"],
                IncludesEnd = (string)index["bounds"] == "[]",
                Key = [.. from entry in columns where entry.Key is not null orderby entry.Key select entry.Column],
                Partition =
                [
                    .. from entry in columns
                       where entry.Partition is not null
                       orderby entry.Partition
                       select entry.Column,
                ],
                Value = FindOptionalColumn("value_column"),
                Type = FindOptionalColumn("type_column"),
                Weight = FindOptionalColumn("weight_column"),
                CacheObstacle = upgradeMessage ?? index["cache_obstacle"] as string,
            },
            (bool)index["keyed"],
            index["history"] as string);
    }

    /// <summary>
    /// Text is never exactly equal, since the server ignores trailing spaces under every collation. It orders
    /// uniqueidentifiers its own way.
    /// </summary>
    public static ColumnDefinition CreateColumn(string name, string type)
    {
        ValueKind kind = ConstantEvaluator.GetValueKind(type);
        bool inexact =
            kind is ValueKind.Text or ValueKind.Single or ValueKind.Double or ValueKind.Decimal or ValueKind.Other;
        return new(name, kind, type, ExactEquality: !inexact) { HasOwnOrder = kind == ValueKind.Uuid };
    }
}
