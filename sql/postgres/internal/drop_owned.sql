-- Drops an index's objects named <index><suffix>, or with no suffixes all, and the triggers on such functions.
-- The triggers on the table go first, so that it is locked before the others, as by a writer.
create or replace function temporalsql._drop_owned(ix temporalsql.indexes, suffixes text[] default null) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    names constant name[] := array(select ix.name || suffix from unnest(suffixes) suffix);
    step record;
begin
    for step in
        with doomed as (
            select * from temporalsql._owned(ix) with ordinality o where suffixes is null or o.name = any (names))
        select dropping.* from (
            select case when g.tgrelid = ix.table_id then -1 else 0 end,
                   format('drop trigger %I on %s', g.tgname, g.tgrelid::regclass), g.tgrelid = ix.table_id
            from pg_trigger g
            where g.tgfoid in (select d.id from doomed d where d.kind = 'function')
              and (g.tgrelid = ix.table_id or g.tgname = 'temporalsql_watch')
            union all
            select d.ordinality, format('drop %s %s', d.kind, d.identity), d.kind = 'index' from doomed d
        ) dropping (turn, command, locks_table)
        order by dropping.turn
    loop
        if step.locks_table then
            perform temporalsql._lock_exclusively(ix.table_id);
        end if;
        execute step.command;
    end loop;
end
$$;
