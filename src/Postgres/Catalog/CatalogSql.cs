namespace TemporalSql.Postgres.Catalog;

/// <summary>Shared SQL fragments on the system catalogs. They call no TemporalSql routine.</summary>
internal static class CatalogSql
{
    /// <summary>
    /// Whether the <c>pg_attribute</c> row <c>a</c> excludes NULL. From PostgreSQL 18, <c>attnotnull</c> is also set by
    /// a NOT VALID constraint, which existing rows may violate.
    /// </summary>
    public const string IsNotNull = "(a.attnotnull and not exists (select from pg_catalog.pg_constraint nn "
        + "where nn.conrelid = a.attrelid and nn.contype = 'n' and nn.conkey[1] = a.attnum and not nn.convalidated))";

    /// <summary>
    /// One row of parallel arrays that describe the columns of the <c>pg_class</c> row <c>c</c>, with domains resolved
    /// to their base types.
    /// </summary>
    public const string Columns = $"""
        select coalesce(pg_catalog.array_agg(a.attname::text order by a.attnum), array[]::text[]) as column_names,
               pg_catalog.array_agg(pg_catalog.format_type(base.id, null) order by a.attnum) as column_types,
               pg_catalog.array_agg(coalesce(l.collisdeterministic, true) order by a.attnum) as deterministic,
               pg_catalog.array_agg(base.modifier order by a.attnum) as type_modifiers,
               pg_catalog.array_agg({IsNotNull} order by a.attnum) as not_null
        from pg_catalog.pg_attribute a
        left join pg_catalog.pg_collation l on l.oid = a.attcollation
        cross join lateral (
            with recursive chain (id, modifier, depth) as (
                select a.atttypid, a.atttypmod, 0
                union all
                select t.typbasetype, t.typtypmod, chain.depth + 1
                from chain join pg_catalog.pg_type t on t.oid = chain.id and t.typtype = 'd')
            select id, modifier from chain order by depth desc limit 1) base
        where a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped
        """;

    /// <summary>
    /// The <c>pg_class</c> rows of <c>c</c> and its descendants. Unlike <c>pg_partition_tree</c>, it locks nothing.
    /// </summary>
    public const string Descendants = """
        with recursive tree (id) as (
            select c.oid union select h.inhrelid from tree join pg_catalog.pg_inherits h on h.inhparent = tree.id)
        select p.* from pg_catalog.pg_class p where p.oid = any (array(select id from tree))
        """;

    /// <summary>An expression for a digest of a table's column names, types and nullability.</summary>
    public static string GetColumnDigest(string tableId) =>
        "(select pg_catalog.encode(pg_catalog.sha224(pg_catalog.textsend(pg_catalog.array_agg("
        + $"row(a.attname, a.atttypid, {IsNotNull}) order by a.attnum)::text)), 'hex') "
        + $"from pg_catalog.pg_attribute a where a.attrelid = {tableId}::pg_catalog.oid and a.attnum > 0)";
}
