using TemporalSql.Core;
using TemporalSql.InMemory.TypedTree;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Operators;

namespace TemporalSql.Provider.Planning;

/// <summary>Top-k through the typed-interval tree.</summary>
internal sealed class TypedTreePath(TableCache cache) : CachePath(cache)
{
    public override string Name => "typed_tree";

    protected override Cost EstimateSearchCost(TableView view, in TemporalQuery query, in Cardinality rows) =>
        query.Output is not (QueryOutput.Top or QueryOutput.TopOverTime) || query.Predicate == TimePredicate.Related
            ? Cost.Unable("it serves top-k on an overlap")
            : new(CostModel.EstimateTypedTreeTime(query, rows, view.Declared.TypeCount), "");

    protected override RowList Rank(TableView view, in TemporalQuery query, BestRows best)
    {
        // The tree holds instants, which may differ from a row's bounds by one. The filter has the last word.
        EndpointBox box = query.ToBox(view.Store.Index.IncludesEnd);
        EndpointBox held = box with
        {
            StartMax = Math.Max(box.StartMax, long.MinValue + 1),
            EndMin = Math.Max(box.EndMin, long.MinValue + 1) - 1,
        };
        view.Declared.Tree!.Top(held, view.Declared.CodeOf(query.Filters?.Type), best, Filter.For(view, query));
        return Delta(view, query);
    }

    protected override RowList Rank(TableView view, in TemporalQuery query, BestOverTime best)
    {
        view.Declared.Tree!.Continuous(view.Declared.CodeOf(query.Filters?.Type), best, Filter.For(view, query));
        return Delta(view, query);
    }

    private static RowList Delta(TableView view, in TemporalQuery query)
    {
        RowList found = new();
        Collect(view, query, found, onlyDelta: true);
        return found;
    }

    /// <summary>The tree has seen to the type.</summary>
    private readonly record struct Filter(TableView View, Func<int, bool>? Test, EndpointBox Box) : ITypedFilter
    {
        public static Filter For(TableView view, in TemporalQuery query) => new(
            view,
            RowFilter.Create(view.Store, query.Filters is null ? null : query.Filters with { Type = null }),
            query.ToBox(view.Store.Index.IncludesEnd));

        public bool Passes(in TypedRow row) =>
            View.IsLive(row.Id) && Test?.Invoke(row.Id) != false
            && ((row.Start < Box.StartMax && row.End > Box.EndMin)
                || Box.Contains(View.Store.Starts.Values[row.Id], View.Store.Ends.Values[row.Id]));
    }
}
