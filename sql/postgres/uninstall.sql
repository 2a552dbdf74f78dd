-- Removes every temporal index, its tracking and TemporalSql itself:  psql -f uninstall.sql
-- Nothing cascades: if one of your views uses a generated function, this fails and changes nothing.
\set ON_ERROR_STOP on
begin;
set local client_min_messages = warning;
set local search_path = pg_catalog, pg_temp;

do $$
declare
    routines text;
    catalog_trigger text;
begin
    if to_regclass('temporalsql.indexes') is null then
        return;
    elsif exists (select from pg_extension where extname = 'temporalsql') then
        raise object_not_in_prerequisite_state using
            message = 'TemporalSql is installed here as an extension',
            hint = 'Remove each index with temporalsql.drop_index, and then run DROP EXTENSION temporalsql.';
    end if;

    perform temporalsql._remove_index(i) from temporalsql.indexes i;

    select string_agg(p.oid::regprocedure::text, ', ') into routines
    from pg_proc p
    where p.pronamespace in ('temporalsql'::regnamespace, to_regnamespace('temporalsql_writes'));

    for catalog_trigger in
        select format('%I on %s', g.tgname, g.tgrelid::regclass) from pg_trigger g
        where g.tgrelid in ('temporalsql.indexes'::regclass, 'temporalsql.format'::regclass)
    loop
        execute 'drop trigger ' || catalog_trigger;
    end loop;
    execute 'drop routine ' || routines;

    -- Format 1 has _sides, and lacks some of the others.
    drop type if exists temporalsql._window, temporalsql._bounds, temporalsql._sides, temporalsql._tree,
        temporalsql._sample, temporalsql.run_drop_index_first;
    drop table temporalsql.indexes, temporalsql.format;
    drop schema if exists temporalsql, temporalsql_writes;
end
$$;
commit;
