using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Types;

namespace TemporalSql.Tests.Support;

/// <summary>A table (s, e, id) of bigints that exists in no database, for driving the cache's parts directly.</summary>
internal static class NumberTable
{
    public static IndexDefinition Index { get; } = new()
    {
        Schema = "s",
        Name = "n",
        TableSchema = "s",
        Table = "t",
        TableId = 1,
        IsVisible = true,
        Role = "r",
        Columns = [],
        Layout = "tide",
        IncludesEnd = true,
        Start = Number("s"),
        End = Number("e"),
        Key = [Number("id")],
        Partition = [],
        CacheObstacle = null,
    };

    public static ChangeBatch EmptyBatch() =>
        new(RowBlock.Create(Index.Key), RowBlock.CreateWithBounds(Index.CachedColumns));

    /// <summary>Adds to a batch that a key now has these bounds, or with none that it is gone.</summary>
    public static ChangeBatch With(this ChangeBatch batch, long key, (long Start, long End)? bounds)
    {
        Append(batch.TouchedKeys, key);
        Append(batch.CurrentRows, bounds is var (start, end) ? [start, end, key] : []);
        return batch;
    }

    public static void Append(RowBlock block, params ReadOnlySpan<long> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            ((Column<long>)block.Columns[i]).Append(values[i]);
        }
    }

    private static ColumnDefinition Number(string name) => new(name, ValueKind.Int64, "bigint", ExactEquality: true);
}
