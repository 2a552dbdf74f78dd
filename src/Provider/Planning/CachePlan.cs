using TemporalSql.Core;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Operators;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Provider.Planning;

/// <summary>How a cache would answer a statement: by the path that the planner picks for its query.</summary>
/// <param name="Select">The statement.</param>
/// <param name="BoundSelect">What it asks this time.</param>
/// <param name="Rest">The test of what the query cannot hold; null if there is none.</param>
/// <param name="Path">The structure that answers.</param>
/// <param name="Rows">What the cache expects to find.</param>
internal sealed record CachePlan(
    SingleTableSelect Select, BoundSelect BoundSelect, RowFilterBinder? Rest, CachePath Path, Cardinality Rows)
{
    public Cost Cost => Path.Estimate(BoundSelect.Query, Rows);

    /// <summary>Null, with the reason, if no cache can answer or the planner prefers the database.</summary>
    /// <param name="caches">The caches.</param>
    /// <param name="statement">The statement.</param>
    /// <param name="operands">Its parameters' values.</param>
    /// <param name="countsAsUse">Whether this is a use that warms the index.</param>
    /// <param name="obstacle">Why there is no plan.</param>
    public static CachePlan? TryCreate(
        CacheSet caches, BoundStatement statement, OperandEvaluator operands, bool countsAsUse, out string obstacle)
    {
        obstacle = IndexPaths.NoCache;
        for (int window = 0; window < statement.Windows.Length; window++)
        {
            IndexDefinition listed = statement.Windows[window].Table.Index;
            TableCache? cache = caches.Find(listed);
            if (cache is null && !caches.AdmitsByUse)
            {
                continue;
            }

            TableView? view = cache?.Instance?.View;
            bool isCurrent = view?.Store.Index is { } held
                && held.IsSameAs(listed) && held.IsVisible == listed.IsVisible;
            view = isCurrent ? view : null;
            SingleTableSelect? select = statement.FindSelect(window, view?.Store.Index ?? listed);
            if (Read(select, operands, ref obstacle) is not (BoundSelect question, var rest))
            {
                continue;
            }

            if (countsAsUse)
            {
                caches.RecordUse(listed);
            }

            if (view is null)
            {
                obstacle = cache?.UnavailableReason ?? "the index is not used enough to be cached";
            }
            else if (Choose(select!, question, rest, cache!, view, ref obstacle) is { } plan)
            {
                return plan;
            }
        }

        return null;
    }

    public QueryPlan Explain() =>
        Planner.Explain(IndexPaths.Of(Select.Index, Path.Cache).For(inSession: false), BoundSelect.Query, Rows);

    /// <summary>What a statement asks, and the test for the rest; null if a cache could not evaluate it.</summary>
    public static (BoundSelect, RowFilterBinder?)? Read(
        SingleTableSelect? select, OperandEvaluator operands, ref string obstacle)
    {
        if (select is not { CacheObstacle: null })
        {
            obstacle = select?.CacheObstacle
                ?? "the cache evaluates no joins, views, subqueries, grouping or DISTINCT";
            return null;
        }

        if (select.Bind(operands) is not { } question)
        {
            obstacle = "its LIMIT or OFFSET is one that only the database can evaluate";
            return null;
        }

        RowFilterBinder? rest = question.Rest.Length == 0
            ? null
            : new RowFilterCompiler(select.HeldColumnOf, operands).Compile(question.Rest);
        if (question.Query.Box == EndpointBox.All || (rest is null && question.Rest.Length > 0))
        {
            obstacle = "its WHERE needs a column, a value or a comparison that only the database has";
            return null;
        }

        return (question, rest);
    }

    private static CachePlan? Choose(
        SingleTableSelect select, BoundSelect question, RowFilterBinder? rest, TableCache cache, TableView view,
        ref string obstacle)
    {
        // Rows with no weight that come first are not to be had from top-k, nor is an order of keys that are text.
        TemporalQuery query = question.Query;
        bool nullsLead =
            question.NullWeightsLead && !question.NotNull.HasFlag(NotNull.Weight) && view.Store.Weight!.HasNulls;
        if (query.Output == QueryOutput.Top && (nullsLead || view.Declared.Tree is null))
        {
            query = query with { Output = QueryOutput.Keys, K = 0 };
        }

        IAccessPath[] paths = IndexPaths.Of(select.Index, cache).For(inSession: false);
        Cardinality rows = view.Declared.Estimate(view, query);
        if (Planner.Choose(paths, query, rows) is CachePath path)
        {
            return new(select, question with { Query = query }, rest, path, rows);
        }

        Cost inMemory = paths[1].Estimate(query, rows);
        obstacle = inMemory.CanAnswer ? "the database is expected to be quicker" : inMemory.Reason;
        return null;
    }
}
