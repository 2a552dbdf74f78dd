-- A query for each key of a start-only index once, by one B-tree descent for each value of each column.
-- Every column's list ends with NULL whether or not a row has one, so the result may include keys that have no rows.
-- The lists are arrays, which the planner takes for short; its guess for nested recursion would trigger JIT.
create or replace function temporalsql._get_keys_sql(terms jsonb) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    columns constant text[] := array(select jsonb_array_elements_text(terms -> 'columns'));
    key_count constant integer := cardinality(columns) - 1;
    next_value constant text := $sql$
            (select {column} from {rows} t
             where {narrow} and {prefix} and {column} {test}
             order by {order} limit 1)$sql$;
    value_list constant text := $sql$
    pg_catalog.unnest(array(
        with recursive temporalsql_values (value) as (
            select coalesce({first})
            union all
            select coalesce({next})
            from temporalsql_values v where v.value is not null)
        select v.value from temporalsql_values v)) k{number} (value)$sql$;
    key_values text[] := '{}';
    lists text[];
begin
    for number in 1 .. key_count loop
        select lists || temporalsql._render(value_list, jsonb_build_object(
            'number', number,
            'first', string_agg(temporalsql._render(next_value, branch || '{"test": "is not null"}'), ','),
            'next', string_agg(temporalsql._render(next_value, branch || '{"test": "> v.value"}'), ',')))
        into lists
        from temporalsql._get_key_conditions(terms, key_values, 'plain') prefix,
             jsonb_concat(terms, jsonb_build_object(
                 'column', columns[number], 'prefix', prefix, 'order', array_to_string(columns[:number], ', '))) branch;
        key_values := key_values || format('k%s.value', number);
    end loop;

    return format('select %s from %s', array_to_string(key_values, ', '), array_to_string(lists, ','))
        || case when terms ->> 'wide' is null then '' else format(E'\n    union\n    select %s from %s t where %s',
               array_to_string(columns[:key_count], ', '), terms ->> 'rows', terms ->> 'wide') end;
end
$$;
