using System.Data.Common;
using TemporalSql.Core;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Operators;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Execution;

/// <summary>Executes a statement's plan on one state of a cache: scan, filter, sort and limit.</summary>
internal static class CachedSelectExecutor
{
    /// <summary>Returns null if the cache cannot produce exactly the driver's result.</summary>
    public static DbDataReader? TryExecute(CachePlan plan, TableView view, ResultShape shape, bool singleRow)
    {
        SingleTableSelect select = plan.Select;
        TemporalQuery query = AddResidualFilter(plan, view.Store);
        if (!view.Holds(query.Box!.Value.EndMin))
        {
            return null;
        }

        long offset = plan.BoundSelect.Offset, limit = Math.Min(singleRow ? 1 : long.MaxValue, plan.BoundSelect.Limit);
        if (select.Count is { } definition)
        {
            Column<long> count = new(definition, 0);
            count.Append(plan.Path.Count(view, query));
            return CachedDataReader.TryCreate(shape, [count], RowSorter.TakePage([0], offset, limit));
        }

        using RowList rows = FindSortedRows(plan, view, query);
        Column[] columns = view.Store.Rows.Columns, outputs = new Column[select.OutputPositions.Length];
        for (int i = 0; i < outputs.Length; i++)
        {
            outputs[i] = columns[select.OutputPositions[i]];
        }

        return CachedDataReader.TryCreate(shape, outputs, RowSorter.TakePage(rows.Span, offset, limit));
    }

    /// <summary>Adds the conditions that a temporal query cannot express.</summary>
    private static TemporalQuery AddResidualFilter(CachePlan plan, RowStore store)
    {
        Func<int, bool>? residual = plan.Rest?.Invoke(store.Rows.Columns);
        void RequireNotNull(NotNull flag, Column? column)
        {
            if (plan.BoundSelect.NotNull.HasFlag(flag) && column!.HasNulls)
            {
                residual = RowFilter.And(residual, RowFilter.IsNotNull(column));
            }
        }

        RequireNotNull(NotNull.Start, store.Starts);
        RequireNotNull(NotNull.End, store.Ends);
        RequireNotNull(NotNull.Weight, store.Weight);
        TemporalQuery query = plan.BoundSelect.Query;
        return residual is null
            ? query
            : query with { Filters = (query.Filters ?? RowFilters.None) with { Rest = residual } };
    }

    private static RowList FindSortedRows(CachePlan plan, TableView view, TemporalQuery query)
    {
        if (query.Output == QueryOutput.Top)
        {
            // Top-k omits rows with a NULL weight, so it is the result unless such a row could be part of it.
            bool hasUnweighted = view.Store.Weight!.HasNulls && !plan.BoundSelect.NotNull.HasFlag(NotNull.Weight);
            RowList top = plan.Path.Top(view, query);
            if (!hasUnweighted || (!plan.BoundSelect.NullWeightsLead && top.Count == query.K))
            {
                return top;
            }

            top.Dispose();
            query = query with { Output = QueryOutput.Keys, K = 0 };
        }

        RowList rows = plan.Path.Search(view, query);
        if (plan.Select.Order.Length > 0)
        {
            RowSorter.Sort(rows.Span, GetSortKeys(plan.Select, view.Store));
        }

        return rows;
    }

    private static (Column, SortKey)[] GetSortKeys(SingleTableSelect select, RowStore store) =>
        Array.ConvertAll(select.Order, key => (store.Rows.Find(key.Column)!, key.Key));
}
