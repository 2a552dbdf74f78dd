-- The library and generated queries know the B-trees' routines by their names in the schema temporalsql. The
-- planner inlines each alias, and so still sees the very expression that a B-tree holds.
do $$
declare
    routine jsonb;
begin
    for routine in
        select jsonb_build_object(
            'name', quote_ident(p.proname),
            'arguments', pg_get_function_arguments(p.oid),
            'result', pg_get_function_result(p.oid),
            'passed', (select string_agg('$' || n, ', ' order by n) from generate_series(1, p.pronargs) n))
        from pg_proc p
        where p.pronamespace = 'temporalsql_writes'::regnamespace and p.provolatile = 'i' and p.proparallel = 's'
          and not starts_with(p.proname, '_as_')
    loop
        execute temporalsql._render($sql$
            create or replace function temporalsql.{name}({arguments}) returns {result}
            language sql immutable parallel safe
            as 'select temporalsql_writes.{name}({passed})'$sql$, routine);
    end loop;
end
$$;
