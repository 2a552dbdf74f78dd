using TemporalSql.Core;
using TemporalSql.InMemory;

namespace TemporalSql.Provider.Caching;

/// <summary>
/// One state of a cached table. It never changes, so any thread may query it for as long as it likes.
/// </summary>
/// <param name="Store">Holds the rows, and may since have gained more.</param>
/// <param name="Rows">How many of the store's rows belong to this state, dead ones included.</param>
/// <param name="Tombstones">How many of its tombstones do.</param>
/// <param name="RowIndex">Covers a prefix of those rows.</param>
/// <param name="TombstoneIndex">Covers a prefix of those tombstones.</param>
/// <param name="Declared">The further structures that the index declares, over the first tier's rows.</param>
internal sealed record TableView(
    RowStore Store,
    int Rows,
    int Tombstones,
    TieredIndex RowIndex,
    TieredIndex TombstoneIndex,
    DeclaredIndexes Declared)
{
    public const string TooOld = "the window begins before the recent range that the cache holds";

    // Compacting copies every row, so it waits for one tombstone, or two new rows, to this many of the first tier's.
    // Chosen, not measured.
    private const int RowsPerTombstone = 8;

    public int LiveRows => Rows - Tombstones;

    public long Bytes => Store.Bytes + RowIndex.Bytes + TombstoneIndex.Bytes + Declared.Bytes;

    public bool NeedsIndexing =>
        Math.Max(Rows - RowIndex.Covered, Tombstones - TombstoneIndex.Covered) > TieredIndex.TailLimit;

    public bool NeedsCompacting =>
        Math.Max(Tombstones, (Rows - RowIndex.Base) / 2) > TieredIndex.TailLimit + RowIndex.Base / RowsPerTombstone;

    /// <summary>Whether every row that ends at or after this is held. Null is before all time.</summary>
    public bool Holds(long? from) => (from ?? long.MinValue) >= Store.Floor;

    public static TableView Of(RowStore store) =>
        new TableView(store, 0, 0, TieredIndex.Empty, TieredIndex.Empty, new DeclaredIndexes(store)).Latest().Indexed();

    /// <summary>The store's present state. Only its writer may ask.</summary>
    public TableView Latest() => this with { Rows = Store.Rows.Count, Tombstones = Store.DeadEnds.Count };

    /// <summary>The same state with nothing left to scan.</summary>
    public TableView Indexed() => this with
    {
        RowIndex = RowIndex.Extend(Store.Starts.Values, Store.Ends.Values, Rows),
        TombstoneIndex = (TombstoneIndex.Base == 0 ? TieredIndex.Empty : TombstoneIndex)
            .Extend(Store.DeadStarts.Values, Store.DeadEnds.Values, Tombstones),
    };

    public int Count(in EndpointBox box) =>
        RowIndex.Count(Store.Starts.Values, Store.Ends.Values, Rows, box)
        - (Tombstones == 0 ? 0 : TombstoneIndex.Count(Store.DeadStarts.Values, Store.DeadEnds.Values, Tombstones, box));

    public bool IsLive(int row) => Tombstones == 0 || RowStore.IsLive(Store.TombstoneOf, row, Tombstones);

    /// <summary>
    /// Gives a collector the rows inside the box, or only those of the delta, which the declared structures do not
    /// hold.
    /// </summary>
    public void Search(in EndpointBox box, ref RowCollector found, bool onlyDelta = false) =>
        RowIndex.Search(Store.Starts.Values, Store.Ends.Values, Rows, box, onlyDelta, ref found);

    /// <summary>Appends the live rows inside the box.</summary>
    public void Search(in EndpointBox box, RowList found)
    {
        RowCollector sink = new(this, found, null, int.MaxValue);
        Search(box, ref sink);
    }
}
