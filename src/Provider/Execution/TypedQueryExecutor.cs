using System.Data.Common;
using System.Diagnostics;
using System.Transactions;
using TemporalSql.Core;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Planning;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider.Execution;

/// <summary>Plans the typed queries on one index, and executes them on the chosen access path. Thread-safe.</summary>
internal sealed class TypedQueryExecutor(
    string name, DbDataSource source, IDialect dialect, CacheSet caches, IndexHealthMonitor health, Telemetry telemetry)
{
    private volatile IndexPaths? _paths;

    public string Name => name;

    public async Task<QueryPlan> ExplainAsync(ITypedRequest request, QueryOutput output, CancellationToken cancellation)
    {
        TableCache? cache = FindCache();
        IndexPaths paths =
            FindPaths(request, cache) ?? await DescribeAsync(request, cache, cancellation).ConfigureAwait(false);
        TemporalQuery query = request.Bind(paths.Index, output);
        return Planner.Explain(paths.For(UsesCallerSession(request)), query, EstimateRows(cache, query));
    }

    public async ValueTask<QueryResult> ExecuteAsync(
        ITypedRequest request, QueryOutput output, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using Activity? activity =
            Telemetry.Activities.StartActivity("temporalsql.query")?.SetTag("temporalsql.index", name);
        TableCache? cache = FindCache();
        IndexPaths paths =
            FindPaths(request, cache) ?? await DescribeAsync(request, cache, cancellation).ConfigureAwait(false);
        TemporalQuery query = request.Bind(paths.Index, output);

        if (output != QueryOutput.Rows && !UsesCallerSession(request))
        {
            caches.RecordUse(paths.Index);
        }

        if (ChoosePath(request, paths, query) is CachePath memory)
        {
            TableView? view =
                memory.Cache.FreshView ?? await memory.Cache.SyncAsync(cancellation).ConfigureAwait(false);
            if (view?.Store.Index == paths.Index && view.Holds(query.ToBox(paths.Index.IncludesEnd).EndMin))
            {
                telemetry.RecordQuery(StatementRoute.Memory, activity);
                return new QueryResult(dialect, paths, query) { View = view, Path = memory };
            }
        }

        telemetry.RecordQuery(StatementRoute.Index, activity);
        try
        {
            return await QueryDatabaseAsync(request, paths, query, cancellation).ConfigureAwait(false);
        }
        catch (DbException error) when (dialect.IsStale(error))
        {
            _paths = null;

            // The error may have aborted a transaction, and a retry's error would hide the cause.
            if (UsesCallerSession(request))
            {
                throw;
            }
        }

        paths = await DescribeAsync(request, cache, cancellation).ConfigureAwait(false);
        query = request.Bind(paths.Index, output);
        return await QueryDatabaseAsync(request, paths, query, cancellation).ConfigureAwait(false);
    }

    /// <summary>A further query's result from the same view; null if the planner chooses the database for it.</summary>
    public static QueryResult? TryReuseView(QueryResult first, ITypedRequest request)
    {
        TemporalQuery query = request.Bind(first.Paths.Index, first.Query.Output);
        return first.View is { } view && ChoosePath(request, first.Paths, query) is CachePath path
            && view.Holds(query.ToBox(first.Paths.Index.IncludesEnd).EndMin)
            ? new QueryResult(first.Dialect, first.Paths, query) { View = view, Path = path }
            : null;
    }

    private static IAccessPath ChoosePath(ITypedRequest request, IndexPaths paths, in TemporalQuery query)
    {
        // Without filters every path visits the same rows, so their count cannot change the choice.
        bool isUnfiltered = query is { Filters: null, Output: not (QueryOutput.Top or QueryOutput.TopOverTime) };
        IAccessPath[] candidates = paths.For(UsesCallerSession(request));
        Cardinality rows = CostModel.DefaultCardinality;
        return request.ForcedPath is { } forced
            ? Planner.Choose(Array.FindAll(candidates, path => path.Name == forced), query, rows)
            : Planner.Choose(candidates, query, isUnfiltered ? rows : EstimateRows(paths.Cache, query));
    }

    private static bool UsesCallerSession(ITypedRequest request) =>
        request.Connection is not null || Transaction.Current is not null;

    private static Cardinality EstimateRows(TableCache? cache, in TemporalQuery query) =>
        cache?.Instance?.View is { } view ? view.Declared.Estimate(view, query) : CostModel.DefaultCardinality;

    private static DbConnection? GetDriverConnection(ITypedRequest request) =>
        request.Connection is IConnectionWrapper wrapper ? wrapper.Driver : request.Connection;

    private TableCache? FindCache() =>
        caches.FindConfigured(name) ?? (_paths is { } paths ? caches.Find(paths.Index) : null);

    /// <summary>The definition that a cache was loaded with takes precedence over an earlier one.</summary>
    private IndexPaths? FindPaths(ITypedRequest request, TableCache? cache)
    {
        if (request.Connection is not null)
        {
            return null;
        }

        IndexPaths? paths = _paths;
        IndexDefinition? index = cache?.Instance?.View.Store.Index ?? paths?.Index;
        bool isCurrent = index is null || (index == paths?.Index && cache == paths.Cache);
        return isCurrent ? paths : _paths = new IndexPaths(index!, cache);
    }

    private async Task<IndexPaths> DescribeAsync(
        ITypedRequest request, TableCache? cache, CancellationToken cancellation)
    {
        using DbConnection? pooled = request.Connection is null
            ? await source.OpenConnectionAsync(cancellation).ConfigureAwait(false)
            : null;
        DbConnection connection = pooled ?? GetDriverConnection(request)!;
        IndexDefinition index = await dialect.DescribeAsync(connection, name, cancellation).ConfigureAwait(false);
        IndexPaths paths = new(index, cache);
        health.LogSideTableState(index);

        // The caller's connection may have its own search path, so it looks the name up each time.
        return pooled is null ? paths : _paths = paths;
    }

    private async Task<QueryResult> QueryDatabaseAsync(
        ITypedRequest request, IndexPaths paths, TemporalQuery query, CancellationToken cancellation)
    {
        QueryResult result = new(dialect, paths, query);
        try
        {
            DbConnection connection = GetDriverConnection(request)
                ?? (result.OwnedConnection = await source.OpenConnectionAsync(cancellation).ConfigureAwait(false));
            result.Command = connection.CreateCommand();
            result.Reader = await dialect
                .QueryAsync(result.Command, paths.Index, query, UsesCallerSession(request), cancellation)
                .ConfigureAwait(false);
            return result;
        }
        catch
        {
            await result.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }
}
