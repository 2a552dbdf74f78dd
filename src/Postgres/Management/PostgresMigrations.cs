using System.Data.Common;
using Npgsql;
using TemporalSql.Provider.Management;
using TemporalSql.Relational;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Postgres.Management;

/// <summary>Each text is one DO block, which also runs inside the blocks of an idempotent script.</summary>
internal sealed class PostgresMigrations : IMigrationDialect
{
    public string InstallSql => Scripts.Install;

    public string UninstallSql => Scripts.Uninstall;

    public string EnsureInstalledSql => $"""
        do $ensure$ begin
        if pg_catalog.to_regclass('temporalsql.format') is not null then
            if (select version from temporalsql.format) = {Scripts.Format} then
                return;
            end if;
        end if;
        {Scripts.Install}
        end $ensure$;
        """;

    public string UninstallIfUnusedSql => $"""
        do $unused$ begin
        if exists (select from pg_catalog.pg_namespace
                   where nspname = 'temporalsql' and pg_catalog.pg_get_userbyid(nspowner) = current_user)
            and not exists (select from pg_catalog.pg_extension where extname = 'temporalsql')
        then
            -- So that no index is made between the look and the removal.
            lock table temporalsql.indexes;
            if not exists (select from temporalsql.indexes) then
        {Scripts.Uninstall}
            end if;
        end if;
        end $unused$;
        """;

    public bool FollowsColumns => true;

    // The server names the function that is in the way only in the error's detail, which Npgsql withholds.
    public string DependenciesSql => """
        select distinct pg_catalog.substr(mark.description, 13), c.relname::text, a.attname::text
        from pg_catalog.pg_description mark
        join pg_catalog.pg_depend d on (d.classid, d.objid) = (mark.classoid, mark.objoid)
        join pg_catalog.pg_class c on d.refclassid = c.tableoid and d.refobjid = c.oid
        join pg_catalog.pg_attribute a on (a.attrelid, a.attnum) = (c.oid, d.refobjsubid)
        where mark.classoid = 'pg_catalog.pg_proc'::pg_catalog.regclass and mark.description like 'TemporalSql %'
        """;

    public Func<DbConnection, IndexArguments, CancellationToken, Task> BuildOnline => BuildOnlineAsync;

    public string CreateIndexSql(IndexArguments index)
    {
        string create = RoutineCalls.BuildCreateIndex(index, online: false);
        return BuildDoBlock(index.TrackChanges ? $"{create}; perform {BuildTrackingCall(index)}" : create);
    }

    public string DropIndexSql(string? schema, string name) =>
        BuildDoBlock(RoutineCalls.BuildDropIndex(Identifier.Qualify(schema, name)));

    public string TrackingSql(IndexArguments index) => BuildDoBlock(BuildTrackingCall(index));

    public bool IsRefusal(DbException error) =>
        error.SqlState is PostgresErrorCodes.DependentObjectsStillExist or PostgresErrorCodes.FeatureNotSupported;

    private static string BuildTrackingCall(IndexArguments index)
    {
        string name = Identifier.Qualify(index.Schema, index.Name);
        return index.TrackChanges
            ? RoutineCalls.BuildTrackChanges(name, index.Retention)
            : RoutineCalls.BuildUntrackChanges(name);
    }

    private static string BuildDoBlock(string call) => $"do {Sql.Literal($"begin perform {call}; end")};";

    private static Task<IndexName> BuildOnlineAsync(
        DbConnection connection, IndexArguments index, CancellationToken cancellation)
    {
        DbConnection driverConnection = (connection as TemporalConnection)?.Inner ?? connection;
        return new IndexManager(PostgresManagement.Instance, driverConnection, LockRetryPolicy.ForDdl)
            .CreateAsync(index, cancellation);
    }
}
