-- The window's predicate as written in the contract, in a form that no index can serve.
create or replace function temporalsql._plain_predicate(ix temporalsql.indexes, w temporalsql._window) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    b constant temporalsql._bounds := temporalsql._bounds_of(ix);
begin
    return format('coalesce(%s %s %s, true)', b.s, w.start_test, w."to")
        || format(' and coalesce(%s %s %s, true)', b.e, w.end_test, w."from");
end
$$;
