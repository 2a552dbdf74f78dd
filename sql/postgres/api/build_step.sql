-- Drives an online build. Call it outside a transaction block and run the command it returns, until that is null.
create or replace function temporalsql.build_step(name text) returns text
language plpgsql set lock_timeout = '200ms' as $$
declare
    ix temporalsql.indexes := temporalsql._find_index(name);
begin
    perform temporalsql._require_owner(ix.table_id);
    perform from temporalsql.indexes i where (i.schema_name, i.name) = (ix.schema_name, ix.name) for no key update;
    return temporalsql._step(temporalsql._find_index(name), true);
exception when lock_not_available or deadlock_detected then
    -- Writers queue behind a waiting lock, so it is given up soon and tried again.
    return 'select pg_catalog.pg_sleep(0.5)';
end
$$;
