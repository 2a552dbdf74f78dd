using TemporalSql.Core;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Operators;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Planning;

/// <summary>Time and the value range together, through AITTI.</summary>
internal sealed class AittiPath(TableCache cache) : CachePath(cache)
{
    public override string Name => "aitti";

    public override RowList Search(TableView view, in TemporalQuery query)
    {
        RowList found = new();
        (long min, long max) = view.Declared.RankRange(query.Filters!.Value!.Value.Min, query.Filters.Value.Value.Max);

        // A numeric's rank is only near its value, so those rows are tested again.
        bool valueIsMet = view.Store.Index.Value!.Kind != ValueKind.Decimal;
        RowCollector collector =
            new(view, found, RowFilter.Create(view.Store, query.Filters, valueIsMet), Enough(query));
        view.Declared.Aitti!.Search(query.ToBox(view.Store.Index.IncludesEnd), min, max, ref collector);
        Collect(view, query, found, onlyDelta: true);
        return found;
    }

    protected override Cost EstimateSearchCost(TableView view, in TemporalQuery query, in Cardinality rows) =>
        query.Filters?.Value is null || query.Predicate == TimePredicate.Related
            ? Cost.Unable("it serves an overlap with a range of values")
            : new(CostModel.EstimateAittiTime(query, rows), "");
}
