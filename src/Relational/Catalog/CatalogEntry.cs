using TemporalSql.Relational.Syntax;

namespace TemporalSql.Relational.Catalog;

/// <summary>One relation and its temporal indexes. Snapshots share an entry while the relation is unchanged.</summary>
internal sealed class CatalogEntry(RelationDefinition relation, IReadOnlyList<IndexedTable> temporalIndexes)
{
    public RelationDefinition Relation => relation;

    /// <summary>The indexes that have both bounds. Start-only indexes are omitted.</summary>
    public IReadOnlyList<IndexedTable> TemporalIndexes => temporalIndexes;

    /// <summary>The B-trees of its temporal indexes, start-only ones included, that are in order of start.</summary>
    public IReadOnlyList<OrderedIndex> OrderedIndexes { get; init; } = [];

    /// <summary>A hash of the catalog rows that the entry was read from; null if it must be read again.</summary>
    public long? Fingerprint { get; init; }

    /// <summary>The server's cumulative count of rows written to the relation, when the entry was read.</summary>
    public long WriteCount { get; init; }

    /// <summary>The <see cref="TimeProvider"/> timestamp at which the entry was read.</summary>
    public long ReadTimestamp { get; init; }

    /// <summary>Derives entries from index definitions alone. The primary key is the only known unique key.</summary>
    public static IReadOnlyList<CatalogEntry> FromIndexes(IEnumerable<IndexedTable> indexes) =>
    [
        .. indexes.GroupBy(table => (table.Index.TableSchema, table.Index.Table))
            .Select(group => new CatalogEntry(DescribeTable(group.First()), [.. group])),
    ];

    /// <summary>Creates the entry of a view of which only the name and the query are known.</summary>
    public static CatalogEntry FromView(string schema, string name, bool isVisible, ParsedStatement query) => new(
        new RelationDefinition
        {
            Id = 0,
            Schema = schema,
            Name = name,
            IsVisible = isVisible,
            Kind = RelationKind.View,
            Columns = [],
            View = new(query, IsSecurityBarrier: false),
        },
        []);

    public bool HasName(RelationName name) => name.Finds(
        relation.Schema,
        relation.Name,
        relation.IsVisible,
        temporalIndexes is [var first, ..] ? first.Index.Names : StringComparer.Ordinal);

    private static RelationDefinition DescribeTable(IndexedTable table)
    {
        IndexDefinition index = table.Index;
        string[] primaryKey = [.. index.Key.Select(column => column.Name)];
        return new()
        {
            Id = index.TableId,
            Schema = index.TableSchema,
            Name = index.Table,
            IsVisible = index.IsVisible,
            Kind = RelationKind.Table,
            Columns = [.. index.Columns.Select(each => new RelationColumn(each, primaryKey.Contains(each.Name), -1))],
            UniqueKeys = primaryKey.Length == 0 ? [] : [primaryKey],
            BTrees = primaryKey.Length == 0 ? [] : [new(primaryKey)],
            RowCount = table.Sample.TableRows,
            IsReadable = table.UnsupportedReason is null,
            Version = table.Version,
        };
    }
}
