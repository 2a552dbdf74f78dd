using System.Data.Common;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;
using TemporalSql.SqlServer.Catalog;

namespace TemporalSql.SqlServer.ChangeTracking;

/// <summary>Loads a table for a cache.</summary>
internal static class TableLoader
{
    public static async Task<LoadedTable> LoadAsync(
        DbConnection connection, LoadRequest request, CancellationToken cancellation)
    {
        IndexDefinition index = await DescribeCacheableAsync(connection, request, cancellation).ConfigureAwait(false);
        (ChangeFeed feed, long floor) = (new(index), request.Floor(index));
        RowBlock rows = await feed.LoadAsync(connection, floor, request.Progress, cancellation).ConfigureAwait(false);

        // The feed notices any change of definition after its snapshot, and this any before it.
        IndexDefinition after = await DescribeCacheableAsync(connection, request, cancellation).ConfigureAwait(false);
        bool unchanged = after.IsSameAs(index)
            && after.IncludesEnd == index.IncludesEnd
            && after.Columns.SequenceEqual(index.Columns)
            && after.CachedColumns.SequenceEqual(index.CachedColumns);
        return unchanged
            ? new LoadedTable(index, rows, floor, feed)
            : throw new CacheUnavailableException("the table or its index changed while it was loading");
    }

    private static async Task<IndexDefinition> DescribeCacheableAsync(
        DbConnection connection, LoadRequest request, CancellationToken cancellation)
    {
        IndexDefinition described =
            (await IndexDefinitionReader.ReadAsync(connection, request.Name, cancellation).ConfigureAwait(false)).Index;
        ColumnDefinition FindColumn(string name) =>
            described.Columns.FirstOrDefault(column => described.Names.Equals(column.Name, name))
            ?? throw new CacheUnavailableException(
                $"table \"{described.Table}\" has no column \"{name}\" to cache. "
                    + $"Its columns are {string.Join(", ", described.Columns.Select(column => column.Name))}.");

        IndexDefinition index = described with { Extra = [.. request.Columns.Select(FindColumn)] };
        string? unsupportedReason = index.CacheObstacle
            ?? index.CachedColumns.Except(index.Columns)
                .Select(column => $"column \"{column.Name}\" is masked or encrypted. Query this index without a cache.")
                .FirstOrDefault();
        return unsupportedReason is null ? index : throw new CacheUnavailableException(unsupportedReason);
    }
}
