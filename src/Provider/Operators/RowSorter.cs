using TemporalSql.Relational.Types;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Provider.Operators;

/// <summary>Evaluates ORDER BY, OFFSET and LIMIT on row numbers.</summary>
internal static class RowSorter
{
    public static void Sort(Span<int> rows, (Column Column, SortKey Key)[] keys) => rows.Sort((left, right) =>
    {
        foreach ((Column column, SortKey key) in keys)
        {
            int order = (column.IsNull(left), column.IsNull(right)) switch
            {
                (true, true) => 0,
                (true, false) => key.NullsFirst ? -1 : 1,
                (false, true) => key.NullsFirst ? 1 : -1,
                _ => (key.Descending ? -1 : 1) * column.Compare(left, right),
            };
            if (order != 0)
            {
                return order;
            }
        }

        return 0;
    });

    public static int[] TakePage(ReadOnlySpan<int> rows, long offset, long limit)
    {
        rows = rows[(int)Math.Min(offset, rows.Length)..];
        return rows[..(int)Math.Min(limit, rows.Length)].ToArray();
    }
}
