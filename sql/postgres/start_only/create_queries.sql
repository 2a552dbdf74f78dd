-- Generates a start-only index's functions. With partition_by, _at and _overlapping also take a key.
create or replace function temporalsql._create_start_only_queries(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    terms constant jsonb := temporalsql._get_start_only_terms(ix);
    at_arguments constant text := format('"at" %s', temporalsql._argument_type(ix));
    window_arguments constant text := format('"from" %1$s, "to" %1$s', temporalsql._argument_type(ix));
    key record;
begin
    select coalesce(string_agg(', ' || temporalsql._widened(temporalsql._column_type(ix.table_id, c.name)), ''
                               order by c.number), '') as arguments,
           coalesce(array_agg('$' || c.number + 1 order by c.number), '{}') as after_instant,
           coalesce(array_agg('$' || c.number + 2 order by c.number), '{}') as after_window
    into key
    from unnest(ix.partition_by) with ordinality c (name, number);

    perform temporalsql._create_rows(ix, '_at', at_arguments || key.arguments,
        temporalsql._get_start_only_window_sql(terms, '$1', '$1', '<=', key.after_instant)
            || E'\nwhere $1 is not null');
    perform temporalsql._create_rows(ix, '_overlapping', window_arguments || key.arguments,
        temporalsql._get_start_only_window_sql(terms, '$1', '$2', '<', key.after_window));
    if key.arguments <> '' then
        perform temporalsql._create_rows(ix, '_at', at_arguments, temporalsql._get_start_only_instant_sql(terms, '$1'));
        perform temporalsql._create_rows(ix, '_overlapping', window_arguments,
            temporalsql._get_start_only_window_sql(terms, '$1', '$2', '<', null));
    end if;

    perform temporalsql._create_function(ix, '_count', window_arguments, 'returns bigint language sql stable',
        format('select pg_catalog.count(*) from %s($1, $2)', temporalsql._object(ix, '_overlapping')));
    perform temporalsql._create_fetch(ix);
    perform temporalsql._create_inspect(ix);
end
$$;
