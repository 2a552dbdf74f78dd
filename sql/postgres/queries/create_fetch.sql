-- How a function is declared that returns the table's rows from one plan for all its arguments.
create or replace function temporalsql._keeping_traits(ix temporalsql.indexes) returns text
language sql stable
return format('returns setof %s language plpgsql stable set plan_cache_mode = force_generic_plan',
    temporalsql._table_name(ix.table_id));

-- Generates _fetch and _fetch_at, which give the rows of _overlapping and _at from a plan that the session keeps. A
-- client that does not prepare then plans a bare function call, but none of its own conditions reach the probe.
--
-- A kept statement follows a change to the table's columns only if it names the table. So it does, in a condition that
-- is always true; and once that name has another meaning, each call is planned anew.
create or replace function temporalsql._create_fetch(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    named constant text := temporalsql._table_name(ix.table_id);
    argument constant regtype := temporalsql._argument_type(ix);
    body constant text := $body$
begin
    if pg_catalog.pg_typeof((null::{source}).temporalsql_row) = pg_catalog.to_regtype({table_name}) then
        return query select * from {call} where {table_name}::pg_catalog.regclass is not null;
    else
        return query execute {query} using {values};
    end if;
end$body$;
begin
    perform temporalsql._create_function(ix, f.suffix, format(f.arguments, argument), temporalsql._keeping_traits(ix),
        temporalsql._render(body, jsonb_build_object(
            'source', temporalsql._object(ix, '_source'),
            'table_name', quote_literal(named),
            'call', call,
            'query', quote_literal('select * from ' || call),
            'values', f.given)))
    from (values ('_fetch', '"from" %1$s, "to" %1$s', '_overlapping', '$1, $2'),
                 ('_fetch_at', '"at" %s', '_at', '$1')) f (suffix, arguments, inlined, given),
         format('%s(%s)', temporalsql._object(ix, f.inlined), f.given) call;
end
$$;
