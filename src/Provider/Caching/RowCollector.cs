using TemporalSql.InMemory;

namespace TemporalSql.Provider.Caching;

/// <summary>Collects the rows that live in a view and pass a test, until it has enough.</summary>
internal struct RowCollector(TableView view, RowList found, Func<int, bool>? test, int enough) : ITierSink
{
    private readonly ulong[] _buried = view.Tombstones == 0 ? [] : view.Store.Buried;

    public int FirstRow { get; set; }

    public readonly bool Accept(ReadOnlySpan<int> rows)
    {
        Span<int> free = found.Reserve(rows.Length);
        ulong[] buried = _buried;
        Func<int, bool>? passes = test;
        (int kept, int first, int wanted) = (0, FirstRow, enough - found.Count);
        for (int i = 0; i < rows.Length && kept < wanted; i++)
        {
            // The bitmap is small enough to stay in the processor's cache, which the tombstone numbers are not.
            int row = first + rows[i];
            if ((uint)(row >> 6) < (uint)buried.Length && (buried[row >> 6] >> row & 1) != 0
                && !view.Store.OutlivesItsBit(row, view.Tombstones))
            {
                continue;
            }

            free[kept] = row;
            kept += passes is null || passes(row) ? 1 : 0;
        }

        found.Count += kept;
        return kept < wanted;
    }
}
