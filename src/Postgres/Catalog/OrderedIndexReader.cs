using System.Data.Common;
using TemporalSql.Postgres.Driver;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Postgres.Catalog;

/// <summary>Reads the B-trees of a table's temporal indexes that return a key's rows in order of start.</summary>
internal static class OrderedIndexReader
{
    private const string Query = """
        select i.schema_name::text, i.name::text, i.partition_by::text[], i.start_column::text, a.*
        from temporalsql.indexes stored, temporalsql._follow(stored) i, temporalsql._ordered_access(i) a
        where stored.table_id = $1::oid and temporalsql._rewrite_obstacle(i) is null
        order by 1, 2
        """;

    public static async Task<List<OrderedIndex>> ReadAsync(
        DbConnection connection, RelationDefinition table, IReadOnlyList<IndexedTable> indexes,
        CancellationToken cancellation)
    {
        List<OrderedIndex[]> rows =
            await connection.ReadRowsAsync(Query, [table.Id], row => ReadIndex(row, indexes), cancellation)
                .ConfigureAwait(false);
        return [.. rows.SelectMany(row => row)];
    }

    private static OrderedIndex[] ReadIndex(DbDataReader row, IReadOnlyList<IndexedTable> indexes)
    {
        (IndexIdentity name, string start) = (new(row.GetString(0), row.GetString(1)), row.GetString(3));
        OrderedIndex keyed = new([.. row.GetFieldValue<string[]>(2), start])
        {
            Name = name,
            Predicate = row["predicate"] as string ?? "true",
            WidePredicate = row["wide_predicate"] as string,
        };
        if (row["class"] is not string rowClass)
        {
            return [keyed];
        }

        if (indexes.FirstOrDefault(index => index.Name == name) is not { } table)
        {
            return [];
        }

        // TIDE has a B-tree without the partition columns too.
        TideClasses classes = new(
            table,
            rowClass,
            row.GetField<string>("indexed_start"),
            row.GetField<string>("lowest"),
            row.GetField<int>("open_class"),
            row.GetField<string>("max_lengths"),
            row.GetField<string>("min_start"));
        return [keyed with { Classes = classes }, keyed with { Classes = classes, Columns = [start] }];
    }
}
