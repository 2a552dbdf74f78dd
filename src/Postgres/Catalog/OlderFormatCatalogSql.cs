namespace TemporalSql.Postgres.Catalog;

/// <summary>Reads an index of format 1 or 2 from the catalogs alone, calling no installed routine.</summary>
internal static class OlderFormatCatalogSql
{
    /// <summary>
    /// The row of the index named $1, as <c>temporalsql._find_index</c> finds it, with its columns' present names.
    /// There is no row if the name is unknown or ambiguous.
    /// </summary>
    public const string Index = $"""
        (with exact as (select * from temporalsql.indexes i where i.name::text = $1),
         named as (
             select * from exact
             union all
             select * from temporalsql.indexes i
             where pg_catalog.parse_ident((select $1 where not exists (select from exact)))
                 in (array[i.name::text], array[i.schema_name::text, i.name::text]))
         select i.schema_name, i.name, i.table_id, i.layout, i.bounds, i.bound_type, i.slot_bits, i.count_bits,
                coalesce(renames.map ->> i.start_column, i.start_column) as start_column,
                coalesce(renames.map ->> i.end_column, i.end_column) as end_column,
                coalesce(renames.map ->> i.value_column, i.value_column) as value_column,
                coalesce(renames.map ->> i.type_column, i.type_column) as type_column,
                coalesce(renames.map ->> i.weight_column, i.weight_column) as weight_column,
                array(select coalesce(renames.map ->> c, c) from pg_catalog.unnest(i.partition_by) c) as partition_by
         from named i
         cross join pg_catalog.array_position(pg_catalog.current_schemas(false), i.schema_name) path_position
         cross join lateral ({Renames}) renames (map)
         where path_position is not null or (select pg_catalog.count(*) from named) = 1
         order by path_position
         limit 1)
        """;

    /// <summary>The state of the index <c>i</c>. An index without functions is answered from its table.</summary>
    public const string State = """
        select case when c.oid is null then 'its table was dropped.' end as obstacle,
               null::text as cache_obstacle, null::text as side_obstacle, null::text as keyed_probe,
               null::text as swap_check,
               case when c.oid is not null and not exists (
                        select from pg_catalog.pg_proc p
                        where (p.proname, p.pronamespace)
                            = ((i.name || '_overlapping')::pg_catalog.name, c.relnamespace))
                    then pg_catalog.format('select t.* from %I.%I t', n.nspname, c.relname) end as probe
        """;

    // Maps recorded column names to present ones. The function or statistics object <index>_source is bound to the
    // recorded columns, each once and in this order.
    private const string Renames = """
        select pg_catalog.jsonb_object_agg(recorded.name, a.attname)
        from (select c.name, pg_catalog.row_number() over (order by pg_catalog.min(c.number)) as number
              from pg_catalog.unnest(
                  array[i.start_column, i.end_column, i.value_column, i.type_column, i.weight_column]
                  || i.partition_by) with ordinality c (name, number)
              where c.name is not null
              group by c.name) recorded
        join (select m.attnum[1]::integer, m.number - 1
              from pg_catalog.pg_proc p, pg_catalog.regexp_matches(
                  p.prosqlbody::text, ' :resorigtbl [0-9]+ :resorigcol ([0-9]+) ', 'g')
                  with ordinality m (attnum, number)
              where p.proname = (i.name || '_source')::pg_catalog.name
                and p.pronamespace = (select n.oid from pg_catalog.pg_namespace n where n.nspname = i.schema_name)
              union all
              select m.attnum[1]::integer, m.number
              from pg_catalog.pg_statistic_ext s,
                   pg_catalog.regexp_matches(s.stxexprs::text, ' :varattno ([0-9]+) ', 'g')
                   with ordinality m (attnum, number)
              where s.stxrelid = i.table_id and s.stxname = (i.name || '_source')::pg_catalog.name
        ) bound (attnum, number) using (number)
        join pg_catalog.pg_attribute a on a.attrelid = i.table_id and a.attnum = bound.attnum
        """;
}
