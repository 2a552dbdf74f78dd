using TemporalSql.Core;
using TemporalSql.InMemory.TypedTree;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Operators;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Planning;

/// <summary>
/// The cache's HINT, which can answer anything that memory can, by testing the rows that meet the time predicate.
/// The other structures derive from it and replace what they do better.
/// </summary>
internal class CachePath(TableCache cache) : IAccessPath
{
    public const string WithinAge = "the cache is within its age bound";
    public const string AfterRoundTrip = "the cache answers after one round trip for changes";

    public TableCache Cache { get; } = cache;

    public virtual string Name => "hint";

    public AnswerSource Source => AnswerSource.Memory;

    /// <summary>The paths of the structures that an index declares.</summary>
    public static IAccessPath[] AllFor(IndexDefinition index, TableCache cache) =>
    [
        new CachePath(cache),
        .. index.Value is null ? [] : new[] { new AittiPath(cache) },
        .. index.Weight is null ? [] : new[] { new TypedTreePath(cache) },
    ];

    public Cost Estimate(in TemporalQuery query, in Cardinality rows)
    {
        if (Cache.Instance is not { } instance)
        {
            return Cost.Unable(Cache.UnavailableReason);
        }

        Cost work = Obstacle(instance.View, query) is { } obstacle
            ? Cost.Unable(obstacle)
            : EstimateSearchCost(instance.View, query, rows);
        return !work.CanAnswer ? work
            : instance.IsFresh(Cache.Freshness) ? work with { Reason = WithinAge }
            : new(CostModel.ChangeCheck + work.Microseconds, AfterRoundTrip);
    }

    /// <summary>The count; for Any, one or none.</summary>
    public int Count(TableView view, in TemporalQuery query)
    {
        if (query is { Filters: null, Output: QueryOutput.Count })
        {
            return view.Count(query.ToBox(view.Store.Index.IncludesEnd));
        }

        using RowList found = Search(view, query);
        return found.Count;
    }

    public virtual RowList Search(TableView view, in TemporalQuery query)
    {
        RowList found = new();
        Collect(view, query, found, onlyDelta: false);
        return found;
    }

    /// <summary>The k heaviest rows, in rank order.</summary>
    public RowList Top(TableView view, in TemporalQuery query)
    {
        BestRows best = new(query.K, view.Declared.Ranking);
        using (RowList rest = Rank(view, query, best))
        {
            foreach (int row in rest.Span)
            {
                if (view.Store.Weight!.IsNull(row))
                {
                    continue;
                }

                RankedId ranked = new(view.Store.Weight.GetRank(row), row);
                if (best.Admits(ranked))
                {
                    best.Add(ranked);
                }
            }
        }

        RowList top = new();
        int[] rows = best.Drain();
        rows.CopyTo(top.Reserve(rows.Length));
        top.Count = rows.Length;
        return top;
    }

    public void Continuous(TableView view, in TemporalQuery query, BestOverTime best)
    {
        using RowList rest = Rank(view, query, best);
        foreach (int row in rest.Span)
        {
            if (!view.Store.Weight!.IsNull(row))
            {
                best.Add(view.Declared.Typed(row), best.Window);
            }
        }
    }

    protected static void Collect(TableView view, in TemporalQuery query, RowList found, bool onlyDelta)
    {
        RowCollector collector = new(view, found, RowFilter.Create(view.Store, query.Filters), Enough(query));
        EndpointBox box = query.ToBox(view.Store.Index.IncludesEnd);
        if (query.Filters?.Near is not { } near || onlyDelta)
        {
            view.Search(box, ref collector, onlyDelta);
            return;
        }

        foreach ((object? from, object? to) in near)
        {
            EndpointBox touching = box
                .StartsBefore((long?)to ?? long.MaxValue, orAt: true)
                .EndsAfter((long?)from ?? long.MinValue, orAt: true);
            view.Search(touching, ref collector);
        }

        found.KeepWhere(new HashSet<int>().Add);
    }

    protected static int Enough(in TemporalQuery query) => query switch
    {
        { Output: QueryOutput.Any } => 1,
        { Output: QueryOutput.Count, K: > 0 } => query.K,
        _ => int.MaxValue,
    };

    /// <summary>The cost without the check for changes.</summary>
    protected virtual Cost EstimateSearchCost(TableView view, in TemporalQuery query, in Cardinality rows) =>
        new(CostModel.EstimateHintTime(query, rows), "");

    /// <summary>
    /// Offers what a structure can, and returns the matching rows that remain to be offered.
    /// </summary>
    protected virtual RowList Rank(TableView view, in TemporalQuery query, BestRows best) => Search(view, query);

    /// <summary>The same for a continuous query.</summary>
    protected virtual RowList Rank(TableView view, in TemporalQuery query, BestOverTime best) => Search(view, query);

    private static string? Obstacle(TableView view, in TemporalQuery query)
    {
        IndexDefinition index = view.Store.Index;
        return query switch
        {
            { Output: QueryOutput.Rows } => "the cache holds keys and bounds, not whole rows",
            { TouchesExtremes: true } when !Ordinals.HasInfinities(index.Start.Kind) =>
                "the cache cannot tell the least or greatest bigint from an open end",
            _ when view.Store.Floor != long.MinValue && !view.Holds(query.ToBox(index.IncludesEnd).EndMin) =>
                TableView.TooOld,
            { Filters.DenseDuration: not null } or { Filters.DenseShared: not null } =>
                "only the database measures lengths between floating-point bounds",
            { Filters.Partition: not null } when !index.Partition.All(column =>
                column.ExactEquality) => "only the database can compare values of the partition's type or collation",
            { Filters.Type: not null } when index.Type is { Kind: ValueKind.Text, ExactEquality: false } =>
                "only the database can compare values of the type column's collation",
            { Output: QueryOutput.Top or QueryOutput.TopOverTime } when view.Declared.Tree is null =>
                "ties go to the lesser key, and only the database knows the order of text",
            _ => null,
        };
    }
}
