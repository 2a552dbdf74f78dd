using System.Data.Common;
using Npgsql;
using TemporalSql.Postgres.Driver;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Catalog;

/// <summary>Reads an index's definition from temporalsql.indexes and the system catalogs.</summary>
internal static class IndexDefinitionReader
{
    private const string CurrentFormatState = """
        select o.obstacle,
               case when c.oid is not null then temporalsql._cache_obstacle(i) end as cache_obstacle,
               case when not i.unfilled then temporalsql._side_tables_problem(i) end as side_obstacle,
               case when i.functions or o.obstacle is not null then null
                    when i.end_column is null then temporalsql._get_start_only_probe_sql(i, has_key => false)
                    else temporalsql._narrowing_sql(i, temporalsql._table_name(i.table_id), 't.*') end as probe,
               case when not i.functions and o.obstacle is null and i.end_column is null
                    then temporalsql._get_start_only_probe_sql(i, has_key => true) end as keyed_probe,
               pg_catalog.format(
                   '(select temporalsql._require_live_table(i) from temporalsql.indexes i '
                   'where (i.schema_name, i.name) = (%L, %L)) is not false', i.schema_name, i.name) as swap_check
        from (select coalesce(
                  (select d.problem || '. ' || d.remedy from temporalsql._damage(i) d),
                  case when i.generation = 0 then
                      'its first build has not finished. Wait for it, or resume it with temporalsql.rebuild.' end)
              offset 0) o (obstacle)
        """;

    public static async Task<IndexDefinition> ReadAsync(
        DbConnection connection, string name, CancellationToken cancellation)
    {
        try
        {
            int format = await FormatVersion.ReadAsync(connection, cancellation).ConfigureAwait(false);
            return await ReadAsync(connection, name, format, cancellation).ConfigureAwait(false);
        }
        catch (PostgresException error)
            when (error.SqlState is PostgresErrorCodes.InvalidSchemaName or PostgresErrorCodes.UndefinedTable)
        {
            throw new InvalidOperationException(
                $"TemporalSql is not installed in database \"{connection.Database}\". "
                + "Call InstallAsync, or run: temporalsql install",
                error);
        }
    }

    public static async Task<IndexDefinition> ReadAsync(
        DbConnection connection, string name, int format, CancellationToken cancellation)
    {
        string? upgradeMessage = FormatVersion.GetUpgradeMessage(format);
        using DbCommand command = connection.CreateCommand();
        command.CommandText = upgradeMessage is null
            ? GetQuery("temporalsql._find_index($1)", CurrentFormatState)
            : GetQuery(OlderFormatCatalogSql.Index, OlderFormatCatalogSql.State);
        command.Parameters.Add(new NpgsqlParameter { Value = name });
        using DbDataReader row = await LockTimeoutReader.ExecuteAsync(command, cancellation).ConfigureAwait(false);
        if (!await row.ReadAsync(cancellation).ConfigureAwait(false))
        {
            // Only an older format returns no row. The error has the type and SQLSTATE of _find_index's.
            throw new PostgresException(
                $"temporal index '{name}' does not exist, or several schemas outside the search path hold that name",
                "ERROR", "ERROR", PostgresErrorCodes.UndefinedObject);
        }

        IndexDefinition index = ReadDefinition(row);
        return upgradeMessage is null
            ? index
            : index with { CacheObstacle = upgradeMessage, SideTableObstacle = upgradeMessage, IsOlderFormat = true };
    }

    public static ColumnDefinition CreateColumn(string name, string type, bool deterministic)
    {
        ValueKind kind = ConstantEvaluator.GetValueKind(type);
        bool equalsByValue = kind is not (ValueKind.Single or ValueKind.Double or ValueKind.Decimal or ValueKind.Other);
        return new ColumnDefinition(name, kind, type, deterministic && equalsByValue);
    }

    private static string GetQuery(string indexSource, string stateQuery) => $"""
        select i.schema_name::text, i.name::text, n.nspname::text as table_schema, c.relname::text as table_name,
               c.oid::bigint as table_id, pg_catalog.pg_table_is_visible(c.oid) as visible, current_user::text as role,
               i.layout, i.bounds = '[]' as includes_end, pg_catalog.format_type(i.bound_type, null) as bound_type,
               i.start_column::text, i.end_column::text, i.partition_by::text[],
               i.value_column::text, i.type_column::text, i.weight_column::text,
               array(select a.attname::text
                     from pg_catalog.pg_constraint k
                     join pg_catalog.pg_attribute a on a.attrelid = k.conrelid and a.attnum = any (k.conkey)
                     where k.conrelid = c.oid and k.contype = 'p'
                     order by pg_catalog.array_position(k.conkey, a.attnum)) as key,
               i.slot_bits is not null as has_slots, i.count_bits is not null as has_counts, columns.*, state.*
        from {indexSource} i
        left join pg_catalog.pg_class c on c.oid = i.table_id
        left join pg_catalog.pg_namespace n on n.oid = c.relnamespace
        cross join lateral ({CatalogSql.Columns}) columns
        cross join lateral ({stateQuery}) state
        """;

    private static IndexDefinition ReadDefinition(DbDataReader row)
    {
        string? GetText(string field) => row[field] as string;

        string name = row.GetField<string>("name");
        if (GetText("obstacle") is { } obstacle)
        {
            throw new InvalidOperationException($"Index \"{name}\" cannot be used: {obstacle}");
        }

        string start = row.GetField<string>("start_column");
        string? end = GetText("end_column");
        string boundType = row.GetField<string>("bound_type");
        ColumnDefinition AdaptToBounds(ColumnDefinition column) =>
            column.Name != start && column.Name != end ? ToNonBoundColumn(column)
            : column.Kind == ValueKind.Double ? column with { Part = ColumnPart.UnsignedZero }
            : column;

        ColumnDefinition[] columns = [.. RelationReader.ReadColumns(row, enforcesConstraints: false)
            .Select(column => AdaptToBounds(column.Definition))];

        ColumnDefinition GetColumn(string column) => Array.Find(columns, known => known.Name == column)
            ?? throw new InvalidOperationException(
                $"Column \"{column}\" of index \"{name}\" was renamed or dropped. Drop the index and create it again.");
        ColumnDefinition? GetOptionalColumn(string field) => GetText(field) is { } column ? GetColumn(column) : null;
        ColumnDefinition CreateRangeBound(string bound, ColumnPart part) =>
            CreateColumn($"{bound}({start})", boundType, deterministic: true) with { Source = start, Part = part };

        return new IndexDefinition
        {
            Schema = row.GetField<string>("schema_name"),
            Name = name,
            TableSchema = row.GetField<string>("table_schema"),
            Table = row.GetField<string>("table_name"),
            TableId = row.GetField<long>("table_id"),
            IsVisible = row.GetField<bool>("visible"),
            Role = row.GetField<string>("role"),
            Columns = columns,
            Layout = row.GetField<string>("layout"),
            IncludesEnd = row.GetField<bool>("includes_end"),
            Start = start == end ? CreateRangeBound("lower", ColumnPart.Lower) : GetColumn(start),
            End = start == end ? CreateRangeBound("upper", ColumnPart.Upper) : GetColumn(end ?? start),
            IsStartOnly = end is null,
            Range = start == end ? GetColumn(start) : null,
            HasSlotTables = row.GetField<bool>("has_slots"),
            HasCountSummary = row.GetField<bool>("has_counts"),
            SideTableObstacle = GetText("side_obstacle"),
            ProbeWithoutFunctions = GetText("probe"),
            KeyedProbeWithoutFunctions = GetText("keyed_probe"),
            SwapCheck = GetText("swap_check"),
            Partition = [.. row.GetField<string[]>("partition_by").Select(GetColumn)],
            Key = [.. row.GetField<string[]>("key").Select(GetColumn)],
            Value = GetOptionalColumn("value_column"),
            Type = GetOptionalColumn("type_column"),
            Weight = GetOptionalColumn("weight_column"),
            CacheObstacle = GetText("cache_obstacle"),
        };
    }

    /// <summary>A time or an address that is no bound is held, read and compared as any other type's text.</summary>
    private static ColumnDefinition ToNonBoundColumn(ColumnDefinition column) =>
        column.Kind is ValueKind.Time or ValueKind.Address
            ? column with { Kind = ValueKind.Other, ExactEquality = false }
            : column;
}
