-- The condition for the rows in _wide; null for a null width. opaque_limit is SQL for _too_wide that the planner cannot
-- evaluate. It takes each redundant test to be selective, and so expects next to no rows and never scans the table.
create or replace function temporalsql._get_wide_condition(width text, opaque_limit text) returns text
language sql stable
return temporalsql._is_wide(width)
    || format(' and %1$s between %2$s and %2$s and %1$s = any (array[%2$s])', width, opaque_limit);

-- The placeholders of a start-only index's queries, in which a row of the table is t. They read <index>_source() if the
-- index has functions, and else the table.
--   columns, nullable     arrays over the B-tree's columns: each as SQL, and the test that it may hold NULLs
--   narrow, wide          the conditions that select each B-tree; wide is null if there is only one
--   lowest, highest       the extremes of the start's type
create or replace function temporalsql._get_start_only_terms(ix temporalsql.indexes) returns jsonb
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    source constant text := temporalsql._object(ix, '_source');
    table_id constant text := case
        when ix.functions then format('temporalsql._table_of((null::%s).temporalsql_row)', source)
        else format('%L::pg_catalog.regclass', ix.table_id) end;
    tree_name constant name := (select t.name from temporalsql._all_trees(ix) t where t.suffix = '_starts');
    width constant text := temporalsql._get_start_only_width(ix, 't');
    argument constant regtype := temporalsql._argument_type(ix);
    is_dense constant boolean := argument in ('numeric'::regtype, 'float8'::regtype);
begin
    return (
        select jsonb_build_object(
            'rows', case when ix.functions then source || '()' else ix.table_id::text end,
            'result', case when ix.functions then '(t.temporalsql_row).*' else 't.*' end,
            'start', format('t.%I', ix.start_column),
            'columns', array_agg(format('t.%I', c.name) order by c.number),
            'nullable', array_agg(
                format('temporalsql._is_nullable_when_planned(%s, %L, %s)', table_id, tree_name, c.number)
                order by c.number),
            'narrow', coalesce(temporalsql._is_narrow(width), 'true'),
            'width', width,
            'wide', temporalsql._get_wide_condition(width, format('(select %s)', temporalsql._too_wide())),
            'lowest', case when is_dense then '''-infinity''' else temporalsql._lowest(argument) end,
            'highest', case when is_dense then '''NaN''' else temporalsql._highest(argument) end)
        from unnest(temporalsql._get_start_only_columns(ix)) with ordinality c (name, number));
end
$$;

-- Conditions that the B-tree's leading columns are not distinct from the given values. A B-tree cannot search by
-- IS NOT DISTINCT FROM, so there is one for each combination of NULLs, and a row meets at most one. style is:
--   plain     for a scan of its own. A redundant range makes this B-tree look cheaper than one on the start alone
--   ordered   the last column is tested as a range, so that only this B-tree can supply the scan's order
--   bitmap    for a branch of an OR. Its scan keys are NULL unless its combination applies, so it then reads no page
create or replace function temporalsql._get_key_conditions(terms jsonb, key_values text[], style text)
returns setof text
language sql stable
begin atomic
    with parts as (
        select combination, v.number, v.value, combination >> (v.number::integer - 1) & 1 = 1 as is_null,
               terms -> 'columns' ->> (v.number::integer - 1) as name,
               terms -> 'nullable' ->> (v.number::integer - 1) as nullable
        from generate_series(0, (1 << cardinality(key_values)) - 1) combination,
             unnest(key_values) with ordinality v (value, number))
    select string_agg(case
               when p.is_null then format('%s and %s is null and %s is null', p.nullable, p.value, p.name)
               when style = 'ordered' and p.number = cardinality(key_values)
                   then format('%s between %s and %2$s', p.name, p.value)
               when style = 'plain' and p.number = cardinality(key_values)
                   then format('%1$s = %2$s and %1$s between %2$s and %2$s', p.name, p.value)
               when style = 'bitmap' and p.applies is not null
                   then format('%s = case when %s then %s end', p.name, p.applies, p.value)
               else format('%s = %s', p.name, p.value) end, ' and ' order by p.number)
    from (select parts.*, string_agg(value || ' is null', ' and ') filter (where is_null)
                              over (partition by combination) as applies
          from parts) p
    group by p.combination
    having not bool_or(p.is_null and p.nullable = 'false')
    union all
    select 'true' where cardinality(key_values) = 0;
end;

-- The same as one condition. For a NOT NULL column the planner reduces it to an equality.
create or replace function temporalsql._get_same_key_sql(terms jsonb, key_values text[]) returns text
language sql stable
return (
    select coalesce(string_agg(format('(%1$s = %2$s or %3$s and %1$s is null and %2$s is null)',
               terms -> 'columns' ->> (v.number::integer - 1), v.value,
               terms -> 'nullable' ->> (v.number::integer - 1)), ' and ' order by v.number), 'true')
    from unnest(key_values) with ordinality v (value, number));
