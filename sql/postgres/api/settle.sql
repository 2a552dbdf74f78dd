-- Sums the count summary's rows now. Writers do this as they go, so it is needed only when they all run above
-- READ COMMITTED.
create or replace function temporalsql.settle(name text) returns void
language plpgsql as $$
declare
    ix temporalsql.indexes := temporalsql._find_index(name);
begin
    perform temporalsql._require_owner(ix.table_id);
    if temporalsql._has_side_tables(ix) or temporalsql._has_slot_tables(ix) then
        execute pg_catalog.format('select %s(null)', temporalsql._object(ix, '_fold'));
    end if;
end
$$;
