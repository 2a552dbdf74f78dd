using System.Data.Common;
using TemporalSql.Postgres.Driver;
using TemporalSql.Relational.Catalog;

namespace TemporalSql.Postgres.Catalog;

/// <summary>The result of the change-detection query for one relation.</summary>
/// <param name="Id">The relation's OID.</param>
/// <param name="IsVisible">Whether its unqualified name resolves to it.</param>
/// <param name="Fingerprint">A hash of the versions of the catalog rows that describe it.</param>
/// <param name="RowCount">The planner's estimate, summed over partitions.</param>
/// <param name="WriteCount">The cumulative count of rows inserted, updated and deleted.</param>
/// <param name="IndexNames">The qualified names of its temporal indexes that have an end column.</param>
/// <param name="HasTemporalIndex">Whether it has any temporal index, start-only ones included.</param>
internal sealed record RelationState(
    long Id, bool IsVisible, long Fingerprint, double RowCount, long WriteCount, string[] IndexNames,
    bool HasTemporalIndex)
{
    // A sample only sorts windows into rough size classes, so it tolerates this fraction of changed rows, or this age.
    private const double MaxChangedFraction = 0.25;
    private static readonly TimeSpan MaxSampleAge = TimeSpan.FromMinutes(10);

    private const string NoTemporalIndexes = "select null::text[] as names, null::text as versions";

    private const string TemporalIndexes = """
        select array_agg(format('%I.%I', i.schema_name, i.name) order by i.schema_name, i.name)
                   filter (where i.end_column is not null) as names,
               array_agg(row(
                   i.xmin,
                   case when i.count_bits is not null then temporalsql._side_tables_problem(i) end,
                   array(select row(p.oid, p.xmin) from pg_proc p
                         where p.proname in ((i.name || '_overlapping')::name, (i.name || '_kept_probe')::name)
                           and p.pronamespace = c.relnamespace order by p.oid))
                   order by i.schema_name, i.name)::text as versions
        from temporalsql.indexes i where i.table_id = c.oid
        """;

    /// <summary>Reads the state of the named relations and of those that views among them reference.</summary>
    public static Task<List<RelationState>> ReadAsync(
        DbConnection connection,
        CatalogRequest request,
        SessionContext context,
        bool includeTemporalIndexes,
        CancellationToken cancellation) => connection.ReadRowsAsync(
            GetQuery(includeTemporalIndexes ? TemporalIndexes : NoTemporalIndexes),
            [
                request.Relations.Select(name => name.Schema).ToArray(),
                request.Relations.Select(name => name.Name).ToArray(),
                context.SearchPath,
            ],
            row => new RelationState(
                row.GetInt64(0), row.GetBoolean(1), row.GetInt64(2), row.GetDouble(3), row.GetInt64(4),
                row.GetFieldValue<string[]>(5), row.GetBoolean(6)),
            cancellation);

    /// <summary>Whether <paramref name="entry"/> still describes the relation and its rows.</summary>
    public bool Matches(CatalogEntry entry, TimeProvider timeProvider)
    {
        double rowCount = entry.Relation.RowCount;
        long writeCount = IndexNames.Length == 0 ? 0 : Math.Abs(WriteCount - entry.WriteCount);
        double sampledRowCount = entry.TemporalIndexes is [var first, ..] ? first.Sample.TableRows : rowCount;
        return entry.Fingerprint == Fingerprint
            && Math.Abs(RowCount - rowCount) <= MaxChangedFraction * rowCount
            && writeCount <= MaxChangedFraction * sampledRowCount
            && (writeCount == 0 || timeProvider.GetElapsedTime(entry.ReadTimestamp) < MaxSampleAge);
    }

    // DDL writes new versions of catalog rows, and so changes their xmin. VACUUM and ANALYZE update in place.
    // The query opens none of the relations, so DDL on them does not block it.
    private static string GetQuery(string temporalIndexes) => $"""
        with recursive reached (id) as (
            select (select c.oid from pg_class c join pg_namespace n on n.oid = c.relnamespace
                    where c.relname = requested.name::name
                      and coalesce(n.nspname = requested.schema_name::name, n.nspname = any ($3::name[]))
                    order by array_position($3::name[], n.nspname) limit 1)
            from unnest($1, $2) requested (schema_name, name)
            union
            select d.id
            from reached, lateral (
                select d.refobjid
                from pg_rewrite r
                join pg_depend d on d.classid = 'pg_rewrite'::regclass and d.objid = r.oid
                where r.ev_class = reached.id and r.ev_type = '1' and d.refclassid = 'pg_class'::regclass
                  and (select v.relkind from pg_class v where v.oid = r.ev_class) = 'v'
                offset 0) d (id))
        select c.oid::bigint, visibility.is_visible,
               hashtextextended(row(
                   c.xmin, n.nspname, visibility.is_visible, tree.members, temporal.versions,
                   has_table_privilege(c.oid, 'select'), has_schema_privilege(n.oid, 'usage'),
                   row_security_active(c.oid),
                   array(select a.xmin from pg_attribute a where a.attrelid = c.oid and a.attnum > 0 order by a.attnum),
                   array(select row(x.indexrelid, x.xmin, (select xmin from pg_class where oid = x.indexrelid))
                         from pg_index x where x.indrelid = c.oid order by x.indexrelid),
                   array(select k.xmin from pg_constraint k where k.conrelid = c.oid order by k.oid),
                   array(select g.xmin from pg_trigger g where g.tgrelid = c.oid order by g.oid),
                   array(select row(r.xmin, array(
                             select pg_describe_object(d.refclassid, d.refobjid, d.refobjsubid) from pg_depend d
                             where d.classid = 'pg_rewrite'::regclass and d.objid = r.oid order by 1))
                         from pg_rewrite r where r.ev_class = c.oid order by r.oid))::text, 0),
               tree.row_count, tree.write_count, coalesce(temporal.names, array[]::text[]),
               temporal.versions is not null
        from pg_class c
        join pg_namespace n on n.oid = c.relnamespace
        cross join lateral (
            select n.nspname = any ($3::name[]) and not exists (
                select from pg_class other join pg_namespace s on s.oid = other.relnamespace
                where other.relname = c.relname
                  and array_position($3::name[], s.nspname) < array_position($3::name[], n.nspname))
            offset 0) visibility (is_visible)
        cross join lateral (
            select array_agg(p.oid order by p.oid) as members,
                   coalesce(sum(greatest(p.reltuples, 0)::float8) filter (where p.relkind <> 'p'), 0) as row_count,
                   sum(pg_stat_get_tuples_inserted(p.oid) + pg_stat_get_tuples_updated(p.oid)
                       + pg_stat_get_tuples_deleted(p.oid))::bigint as write_count
            from ({CatalogSql.Descendants}) p) tree
        cross join lateral ({temporalIndexes}) temporal
        where c.oid = any (array(select id from reached)) and c.relkind in ('r', 'p', 'm', 'v', 'f')
        order by c.oid
        """;
}
