using System.Data.Common;
using Npgsql;
using TemporalSql.Postgres.Catalog;
using TemporalSql.Relational;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Postgres.Management;

/// <summary>Manages indexes on PostgreSQL. The SQL routines decide each step of a build.</summary>
internal sealed class PostgresManagement : IManagementDialect
{
    public static readonly PostgresManagement Instance = new();

    private PostgresManagement()
    {
    }

    public static async Task<bool> IsInstalledAsync(DbConnection connection, CancellationToken cancellation)
    {
        const string Query = "select pg_catalog.to_regclass('temporalsql.format') is not null";
        return await DdlCommand.ExecuteScalarAsync(connection, Query, cancellation).ConfigureAwait(false) is true;
    }

    /// <summary>True for a lock timeout or a deadlock.</summary>
    public static bool IsLockError(Exception error) => error is PostgresException
    {
        SqlState: PostgresErrorCodes.LockNotAvailable or PostgresErrorCodes.DeadlockDetected,
    };

    public bool IsLockFailure(DbConnection connection, Exception error) =>
        IsLockError(error) && !DdlCommand.IsInTransaction(connection);

    public Task InstallAsync(DbConnection connection, CancellationToken cancellation) =>
        DdlCommand.ExecuteAsync(connection, Scripts.Install, cancellation);

    public Task UninstallAsync(DbConnection connection, CancellationToken cancellation) =>
        DdlCommand.ExecuteAsync(connection, Scripts.Uninstall, cancellation);

    public Task<IndexName> BeginCreateAsync(
        DbConnection connection, IndexArguments index, CancellationToken cancellation) =>
        DdlCommand.RunInTransactionAsync(connection, () => PlanAsync(connection, index, cancellation), cancellation);

    public Task BeginRebuildAsync(DbConnection connection, string name, string layout, CancellationToken cancellation)
    {
        async Task<object?> PlanRebuildAsync()
        {
            await RequireCurrentFormatAsync(connection, cancellation).ConfigureAwait(false);
            string sql = $"select temporalsql.rebuild({Sql.Literal(name)}, {Sql.Literal(layout)}, online => true)";
            return await DdlCommand.ExecuteScalarAsync(connection, sql, cancellation).ConfigureAwait(false);
        }

        return DdlCommand.RunInTransactionAsync(connection, PlanRebuildAsync, cancellation);
    }

    public async Task<bool> TryExecuteBuildStepAsync(
        DbConnection connection, string name, CancellationToken cancellation)
    {
        string query = $"select temporalsql.build_step({Sql.Literal(name)})";
        if (await DdlCommand.ExecuteAsync(connection, query, cancellation).ConfigureAwait(false) is not string step)
        {
            return false;
        }

        // A step is a function call, or DDL that may be concurrent.
        await (step.StartsWith("select ", StringComparison.Ordinal)
            ? DdlCommand.ExecuteAsync(connection, step, cancellation)
            : DdlCommand.ExecuteOutsideTransactionAsync(connection, step, cancellation)).ConfigureAwait(false);
        return true;
    }

    public async Task<string> GetBuildPhaseAsync(
        DbConnection connection, string qualifiedName, CancellationToken cancellation)
    {
        string sql = $"""
            select p.phase
                   || coalesce(' (' || 100 * p.tuples_done / nullif(p.tuples_total, 0) || '%)',
                               ' (' || 100 * p.blocks_done / nullif(p.blocks_total, 0) || '%)',
                               '')
                   || case when p.phase like 'waiting%' and p.current_locker_pid <> 0
                           then ', on process ' || p.current_locker_pid else '' end
            from temporalsql.indexes i, pg_catalog.pg_stat_progress_create_index p
            where pg_catalog.format('%I.%I', i.schema_name, i.name) = {Sql.Literal(qualifiedName)}
              and p.datname = pg_catalog.current_database()
              and (p.relid = i.table_id or p.relid in (select relid from pg_catalog.pg_partition_tree(i.table_id)))
            """;
        return await DdlCommand.ExecuteScalarAsync(connection, sql, cancellation).ConfigureAwait(false) as string
            ?? "filling side tables, or waiting for a lock";
    }

    public Task TrackChangesAsync(
        DbConnection connection, string name, TimeSpan? retention, CancellationToken cancellation) =>
        DdlCommand.ExecuteAsync(connection, $"select {RoutineCalls.BuildTrackChanges(name, retention)}", cancellation);

    public Task DropAsync(DbConnection connection, string name, CancellationToken cancellation) =>
        DdlCommand.ExecuteAsync(connection, $"select {RoutineCalls.BuildDropIndex(name)}", cancellation);

    private static async Task<IndexName> PlanAsync(
        DbConnection connection, IndexArguments index, CancellationToken cancellation)
    {
        async Task<string[]> QueryNamesAsync(string sql) =>
            (string[])(await DdlCommand.ExecuteScalarAsync(connection, sql, cancellation).ConfigureAwait(false))!;

        await RequireCurrentFormatAsync(connection, cancellation).ConfigureAwait(false);

        // Without a schema, the table is an exact name on the search path, or else a name in SQL syntax.
        string table = Sql.Literal(index.Schema is null ? index.Table : Identifier.Qualify(index.Schema, index.Table));
        string[] tableName = await QueryNamesAsync($"""
            select array[n.nspname::pg_catalog.text, c.relname::pg_catalog.text]
            from coalesce(pg_catalog.to_regclass(pg_catalog.quote_ident({table})),
                          {table}::pg_catalog.text::pg_catalog.regclass) target (id)
            join pg_catalog.pg_class c on c.oid = target.id
            join pg_catalog.pg_namespace n on n.oid = c.relnamespace
            """).ConfigureAwait(false);
        index = index with { Schema = tableName[0], Table = tableName[1] };
        string[] indexName = await QueryNamesAsync($"""
            select array[created.name, pg_catalog.format('%I.%I', {Sql.Literal(index.Schema)}, created.name)]
            from {RoutineCalls.BuildCreateIndex(index, online: true)} created (name)
            """).ConfigureAwait(false);
        return new IndexName(indexName[0], indexName[1]);
    }

    private static async Task RequireCurrentFormatAsync(DbConnection connection, CancellationToken cancellation)
    {
        string? problem = await IsInstalledAsync(connection, cancellation).ConfigureAwait(false)
            ? FormatVersion.GetUpgradeMessage(
                await FormatVersion.ReadAsync(connection, cancellation).ConfigureAwait(false))
            : "TemporalSql is not installed. Call InstallAsync, or run: temporalsql install";
        if (problem is not null)
        {
            throw new InvalidOperationException($"Cannot build an index in \"{connection.Database}\": {problem}");
        }
    }
}
