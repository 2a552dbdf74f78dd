using TemporalSql.Core;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Provider.Planning;

// The costs of the access paths of one index, in microseconds on loopback. They are tuned against the benchmarks, whose
// planner section checks the choices that follow from them.
internal static partial class CostModel
{
    /// <summary>Probing the other input of a join once costs about as much as reading this many of its rows.</summary>
    public const int RowsPerJoinProbe = 32;

    /// <summary>Asking an idle server for changes: about what the benchmarks show for a Strict cache.</summary>
    public const double ChangeCheck = 70;

    // A typical result size. Chosen, not measured.
    private const int DefaultRowCount = 100;

    // The database: a call of a generated function that finds nothing, and then each row by what is done with it.
    private const double FunctionCall = 220;
    private const double CountedEntry = 0.15, ReadKey = 0.3, ReadRow = 1.5, FilteredRow = 0.6;
    private const double SortedRow = 3, SweptRow = 3;

    // A value range is tested on every B-tree entry, and only the rows that pass are read.
    private const double TestedEntry = 0.06, PassingRow = 0.5;

    // The count summary leaves only the window's edges to be counted, however wide it is.
    private const double MaxEdgeCount = 400;

    // The startup time of each way to rank, and the time to read one of the k rows from the slot tables.
    private const double SortStartup = 80, SlotStartup = 150, SweepStartup = 10 * FunctionCall, SlotRow = 10;

    // A cache: a search that finds nothing, returning a row untested, and testing one (a call and a random read).
    private const double EmptySearch = 1, UntestedCachedRow = 0.001, TestedCachedRow = 0.007;

    // Inserting one row into a continuous top-k query's tree.
    private const double RankedRowOverTime = 0.3;

    // AITTI: the size of its buckets, and an unmeasured allowance for the nodes inside a narrow window.
    private const double AittiRowsPerNode = 256, AittiNarrowWindowNodes = 40;
    private const double AittiNode = 0.15, AittiRow = 0.003;

    // The typed-interval tree. Its buckets hold more rows than this, so the estimate errs against it.
    private const double TreeRowsPerNode = 512;
    private const double TreeStartup = 2, TreeList = 0.25, TreeEntry = 2 * TestedCachedRow;

    // Unmeasured allowances: the entries that it reads for each row in the window, and for each requested rank.
    private const int TreeEntriesPerRow = 2, TreeEntriesPerRowOverTime = 10, TreeEntriesPerRank = 4;

    /// <summary>For when there are no statistics, or the choice does not depend on them.</summary>
    public static Cardinality DefaultCardinality => new(DefaultRowCount, 1);

    public static Cost EstimateDatabaseCost(IndexDefinition index, in TemporalQuery query, in Cardinality rows) =>
        query.Output switch
        {
            _ when index.CountsBySummary(query) => new(
                FunctionCall + Math.Min(MaxEdgeCount, CountedEntry * rows.Answer),
                "sums the count summary and reads the window's edges"),
            QueryOutput.Top when index.HasSlotTables && index.RanksBySlots(query) =>
                new(FunctionCall + SlotStartup + SlotRow * query.K, "reads the heads of the slots' lists"),
            QueryOutput.TopOverTime when index.HasSlotTables && index.RanksBySlots(query) =>
                new(SweepStartup + SweptRow * rows.Answer * rows.TypeShare, "sweeps the heaviest rows of the slots"),
            _ when query.Filters is { Type: not null } =>
                new(FunctionCall + FilteredRow * rows.Answer, "filters the rows that the B-trees find"),
            _ when query.Filters is { Value: not null } => new(
                FunctionCall + rows.Answer * (TestedEntry + PassingRow * rows.ValueShare),
                "tests the values inside the B-trees"),
            QueryOutput.Top => new(
                FunctionCall + SortStartup + SortedRow * rows.Answer, "reads and sorts the rows that the B-trees find"),
            QueryOutput.Any => new(FunctionCall, "stops at the first entry of the B-trees"),
            QueryOutput.Count => new(FunctionCall + CountedEntry * rows.Answer, "counts entries of the B-trees"),
            QueryOutput.Keys => new(FunctionCall + ReadKey * rows.Answer, "reads keys through the B-trees"),
            _ => new(FunctionCall + ReadRow * rows.Answer, "reads rows through the B-trees"),
        };

    public static double EstimateHintTime(in TemporalQuery query, in Cardinality rows)
    {
        bool visitsNoRow = query is { Filters: null, Output: QueryOutput.Count or QueryOutput.Any };
        double rowTime = visitsNoRow ? 0 : query.Filters is null ? UntestedCachedRow : TestedCachedRow;
        return EmptySearch + rowTime * rows.InTime + EstimateOutputTime(query, rows);
    }

    public static double EstimateAittiTime(in TemporalQuery query, in Cardinality rows)
    {
        // One node for each level of the descent, and inside a wide window one for each bucket.
        double descentNodes = Math.Log2(2 + rows.Table / AittiRowsPerNode);
        double windowNodes = Math.Min(
            rows.InTime / AittiRowsPerNode,
            2 * rows.InTime * rows.InTime / AittiRowsPerNode / Math.Max(1, rows.Table) + AittiNarrowWindowNodes);

        bool hasOtherFilters = query.Filters is not { Partition: null, Type: null, Duration: null };
        double rowsTime = rows.InTime * rows.ValueShare * (hasOtherFilters ? AittiRow + TestedCachedRow : AittiRow);
        return EmptySearch + AittiNode * (descentNodes + windowNodes) + rowsTime + EstimateOutputTime(query, rows);
    }

    public static double EstimateTypedTreeTime(in TemporalQuery query, in Cardinality rows, int typeCount)
    {
        // Each list is read until k rows have passed the other filters.
        double listCount = Math.Log2(2 + rows.Table / TreeRowsPerNode) * (query.Filters?.Type is null ? typeCount : 1);
        double typeRows = rows.InTime * rows.TypeShare, selectivity = rows.PartitionShare * rows.ValueShare;
        double entryCount = query.Output == QueryOutput.TopOverTime
            ? TreeEntriesPerRowOverTime * typeRows
            : Math.Min(TreeEntriesPerRow * typeRows, TreeEntriesPerRank * (query.K + 1.0) / selectivity);
        return TreeStartup + TreeList * listCount + TreeEntry * entryCount;
    }

    /// <summary>The time to process the cached rows that pass all filters.</summary>
    private static double EstimateOutputTime(in TemporalQuery query, in Cardinality rows) =>
        rows.Answer * rows.ValueShare * rows.TypeShare * query.Output switch
        {
            QueryOutput.Count or QueryOutput.Any => 0,
            QueryOutput.TopOverTime => RankedRowOverTime,
            _ => TestedCachedRow,
        };
}
