using System.Data.Common;
using Npgsql;
using TemporalSql.Postgres.Driver;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Postgres.Catalog;

/// <summary>
/// One incremental catalog read: a single query detects new and changed relations, and only those are read. It opens no
/// table that statements do not reference, since even planning a query on one can run its owner's code.
/// </summary>
internal sealed class CatalogReader(DbConnection connection, CatalogRequest request, CancellationToken cancellation)
{
    private const string SessionQuery = $"""
        select {SessionContextReader.Outputs},
               exists (select from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
                       where (n.nspname, c.relname) = ('temporalsql', 'format')
                         and pg_catalog.has_schema_privilege(n.oid, 'usage'))
        """;

    private const string FunctionsQuery = """
        select f.schema_name, f.name, bool_and(p.provolatile <> 'v' and p.prokind = 'f' and not p.proretset)
        from unnest($1, $2) f (schema_name, name)
        join pg_proc p on p.proname = f.name::name
        join pg_namespace n on n.oid = p.pronamespace
        where coalesce(n.nspname = f.schema_name::name, n.nspname = any ($3::name[]))
        group by 1, 2
        """;

    private const string ContextDependentNamesQuery = """
        select distinct c.relname::text from pg_class c
        where c.relname = any ($1::name[]) and c.oid <> all ($2::oid[]) and c.relpersistence <> 't'
          and (c.relkind = 'v' or c.oid in (select i.table_id::oid from temporalsql.indexes i))
        """;

    // After this time no further relation is started, since the connection may be the last one in the pool.
    private static readonly TimeSpan MaxConnectionHoldTime = TimeSpan.FromMilliseconds(50);

    private readonly TimeProvider _timeProvider = request.TimeProvider;

    public async Task<CatalogResult> ReadAsync()
    {
        long startTimestamp = _timeProvider.GetTimestamp();
        (SessionContext context, bool isInstalled) = (await connection.ReadRowsAsync(
            SessionQuery, [], row => (SessionContextReader.ReadContext(row), row.GetBoolean(2)), cancellation)
            .ConfigureAwait(false))[0];
        context = request.Context ?? context;
        if (isInstalled && FormatVersion.GetUpgradeMessage(
            await FormatVersion.ReadAsync(connection, cancellation).ConfigureAwait(false)) is { } message)
        {
            return new([]) { Context = context, UnsupportedReason = message };
        }

        (CatalogResult result, List<(RelationDefinition, RelationState)> changed) = await connection
            .ReadInContextAsync(context, () => ReadSystemCatalogsAsync(context, isInstalled), cancellation)
            .ConfigureAwait(false);

        Dictionary<long, CatalogEntry> entries = result.Entries.ToDictionary(entry => entry.Relation.Id);
        bool isComplete = true, hasReadIndex = false;
        foreach ((RelationDefinition relation, RelationState state) in changed)
        {
            bool isIndexed = state.HasTemporalIndex;
            if (isIndexed && hasReadIndex && _timeProvider.GetElapsedTime(startTimestamp) > MaxConnectionHoldTime)
            {
                isComplete = false;
                continue;
            }

            entries[relation.Id] = await ReadEntryAsync(context, relation, state).ConfigureAwait(false);
            hasReadIndex |= isIndexed;
        }

        return result with { Entries = [.. entries.Values], IsComplete = isComplete };
    }

    /// <summary>Returns the previous entries of the relations that still exist, and the changed definitions.</summary>
    private async Task<(CatalogResult, List<(RelationDefinition, RelationState)>)> ReadSystemCatalogsAsync(
        SessionContext context, bool isInstalled)
    {
        List<RelationState> states = await RelationState
            .ReadAsync(connection, request, context, isInstalled, cancellation).ConfigureAwait(false);
        ILookup<long, CatalogEntry> previous = request.Previous.Entries.ToLookup(entry => entry.Relation.Id);
        Dictionary<long, RelationState> changed = states
            .Where(state => !previous[state.Id].Any(
                entry => entry.ReadTimestamp > request.StartTimestamp || state.Matches(entry, _timeProvider)))
            .ToDictionary(state => state.Id);
        List<RelationDefinition> relations = changed.Count == 0
            ? []
            : await RelationReader.ReadAsync(connection, changed, cancellation).ConfigureAwait(false);

        HashSet<RelationName> functionNames =
        [
            .. request.Functions,
            .. states.SelectMany(state => previous[state.Id]).Select(entry => entry.Relation).Concat(relations)
                .SelectMany(relation => relation.View?.Query.Functions ?? []),
        ];
        CatalogResult result = new([.. states.SelectMany(state => previous[state.Id].Take(1))])
        {
            Context = context,
            IsInstalled = isInstalled,
            Functions = await ReadFunctionsAsync(context, functionNames).ConfigureAwait(false),
            ContextDependentNames =
                isInstalled ? await ReadContextDependentNamesAsync(states).ConfigureAwait(false) : [],
        };
        return (result, relations.ConvertAll(relation => (relation, changed[relation.Id])));
    }

    private async Task<List<FunctionDefinition>> ReadFunctionsAsync(
        SessionContext context, HashSet<RelationName> names) =>
        names.Count == 0 ? [] : await connection.ReadRowsAsync(
            FunctionsQuery,
            [
                names.Select(function => function.Schema).ToArray(),
                names.Select(function => function.Name).ToArray(),
                context.SearchPath,
            ],
            row => new FunctionDefinition(row[0] as string, row.GetString(1), row.GetBoolean(2)),
            cancellation).ConfigureAwait(false);

    private Task<List<string>> ReadContextDependentNamesAsync(List<RelationState> states) => connection.ReadRowsAsync(
        ContextDependentNamesQuery,
        [
            request.Relations.Where(name => name.Schema is null).Select(name => name.Name).ToArray(),
            states.Where(state => state.IsVisible).Select(state => state.Id).ToArray(),
        ],
        row => row.GetString(0),
        cancellation);

    private async Task<CatalogEntry> ReadEntryAsync(
        SessionContext context, RelationDefinition relation, RelationState state)
    {
        List<IndexedTable> indexes = [];
        List<OrderedIndex> orderedIndexes = [];
        long? fingerprint = state.Fingerprint;
        async Task TryReadAsync<T>(Func<Task<T>> read, Action<T> add)
        {
            try
            {
                add(await connection.ReadInContextAsync(context, read, cancellation).ConfigureAwait(false));
            }
            catch (Exception error) when (error is InvalidOperationException or PostgresException)
            {
                // The index is being built, is damaged, or its table is locked. The next refresh reads it again.
                fingerprint = null;
            }
        }

        foreach (string name in state.IndexNames)
        {
            await TryReadAsync(
                () => IndexedTableReader.ReadAsync(connection, name, relation, cancellation), indexes.Add)
                .ConfigureAwait(false);
        }

        if (state.HasTemporalIndex)
        {
            await TryReadAsync(
                () => OrderedIndexReader.ReadAsync(connection, relation, indexes, cancellation),
                orderedIndexes.AddRange)
                .ConfigureAwait(false);
        }

        return new(relation, indexes)
        {
            OrderedIndexes = orderedIndexes,
            Fingerprint = fingerprint,
            WriteCount = state.WriteCount,
            ReadTimestamp = _timeProvider.GetTimestamp(),
        };
    }
}
