using System.Data.Common;
using Dapper;
using Microsoft.Data.SqlClient;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;
using TemporalSql.SqlServer.Driver;
using TemporalSql.SqlServer.Rewriting;

namespace TemporalSql.SqlServer.Catalog;

/// <summary>Reads the indexes on the tables that statements name, each with a sample of its bounds.</summary>
internal static class CatalogReader
{
    /// <summary>
    /// Each index's quoted name, schema and table. READPAST omits one that an open transaction is creating or dropping.
    /// </summary>
    public const string IndexListQuery = """
        if object_id(N'temporalsql.indexes') is null select N'', N'', N'' where 1 = 0
        else select concat(quotename(i.schema_name), N'.', quotename(i.name)), i.schema_name, i.table_name
             from temporalsql.indexes i with (readcommittedlock, rowlock, readpast) order by i.id
        """;

    private const string SystemTimeDisabledMessage =
        "FOR SYSTEM_TIME is rewritten only on request. Set TemporalSqlOptions.RewriteSystemTime";

    /// <summary>The row count of table @name, its primary key's name, and whether a permission is missing.</summary>
    public static string GetTableStateSql(RequiredPermissions permissions) => $"""
        select (select convert(float, isnull(sum(p.rows), 0)) from sys.partitions p
                where p.object_id = object_id(@name) and p.index_id < 2),
               (select x.name from sys.indexes x where x.object_id = object_id(@name) and x.is_primary_key = 1),
               convert(bit, iif({permissions.IsMissingSql}, 1, 0))
        """;

    /// <summary>
    /// TABLESAMPLE takes whole pages, so it takes ten times the rows that are retained. An estimate need not wait for
    /// writers.
    /// </summary>
    public static string GetSampleSql(IndexDefinition index, string table)
    {
        static string GetOrdinalSql(ColumnDefinition bound) =>
            WireFormat.GetOrdinalSql($"t.{Sql.Quote(bound.Name)}", bound.Kind);

        return $"select {GetOrdinalSql(index.Start)}, {GetOrdinalSql(index.End)} "
            + $"from {table} t tablesample ({10 * BoundSample.Size} rows) with (nolock)";
    }

    public static async Task<CatalogResult> ReadAsync(
        DbConnection connection,
        IReadOnlySet<RelationName> names,
        CatalogSnapshot previous,
        bool rewritesSystemTime,
        TimeProvider timeProvider,
        CancellationToken cancellation)
    {
        async Task<T[]> QueryAsync<T>(string sql, object? parameters = null)
        {
            CommandDefinition command = new(sql, parameters, cancellationToken: cancellation);
            return [.. await connection.QueryAsync<T>(command).ConfigureAwait(false)];
        }

        int?[] version = await QueryAsync<int?>(FormatVersion.Query).ConfigureAwait(false);
        if (FormatVersion.GetUpgradeMessage(version[0]) is { } upgradeMessage)
        {
            return new([]) { UnsupportedReason = upgradeMessage };
        }

        List<IndexedTable> tables = [];
        foreach ((string name, string schema, string tableName) in
            await QueryAsync<(string, string, string)>(IndexListQuery).ConfigureAwait(false))
        {
            // Describing an index waits for its rebuild, so only those that a statement may name are described.
            if (!names.Any(candidate => candidate.Finds(schema, tableName, true, StringComparer.OrdinalIgnoreCase)))
            {
                continue;
            }

            try
            {
                (IndexDefinition index, bool keyed, string? history) =
                    await IndexDefinitionReader.ReadAsync(connection, name, cancellation).ConfigureAwait(false);
                if (!names.Any(other => other.Finds(index.TableSchema, index.Table, index.IsVisible, index.Names)))
                {
                    continue;
                }

                string table = history ?? Sql.Table(index);
                RequiredPermissions permissions = RequiredPermissions.Create(index, history);
                (double rows, string? key, bool isDenied) = (await QueryAsync<(double, string?, bool)>(
                    GetTableStateSql(permissions), new { name = table }).ConfigureAwait(false))[0];
                string? unsupportedReason = history is null && !(keyed && key is not null)
                    ? "it has no primary key that a view can index"
                    : history is not null && !rewritesSystemTime ? SystemTimeDisabledMessage
                    : isDenied ? permissions.ErrorMessage
                    : null;
                BoundSample? sample = unsupportedReason is not null
                    ? BoundSample.None
                    : previous.TemporalIndexes
                        .FirstOrDefault(old => old.Index.IsSameAs(index) && old.Sample.IsReusable(rows, timeProvider))
                        ?.Sample;
                sample ??= Downsample(
                    await QueryAsync<(long?, long?)>(GetSampleSql(index, table)).ConfigureAwait(false),
                    rows,
                    timeProvider.GetTimestamp());

                tables.Add(new SqlServerTable
                {
                    Index = index,
                    UnsupportedReason = unsupportedReason,
                    Sample = sample,
                    History = history,
                    KeyIndex = key,
                });
            }
            catch (Exception error) when (error is (InvalidOperationException and not NewerFormatException)
                or SqlException { Class: <= 16, Number: > 0 })
            {
                // The index or its table changed concurrently, or is hidden from this user.
                // Its statements run as written until the next catalog read.
            }
        }

        return new(CatalogEntry.FromIndexes(tables));
    }

    /// <summary>Keeps evenly spaced rows, no more than a sample holds.</summary>
    private static BoundSample Downsample((long? Start, long? End)[] read, double tableRows, long timestamp)
    {
        (long? Start, long? End)[] retained = [.. read.Where((_, i) => i % (1 + read.Length / BoundSample.Size) == 0)];
        return new(
            [.. retained.Select(row => row.Start ?? long.MinValue).Order()],
            [.. retained.Select(row => row.End ?? long.MaxValue).Order()],
            tableRows)
        {
            ReadTimestamp = timestamp,
        };
    }
}
