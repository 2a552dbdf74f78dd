-- Stops tracking and drops the change log. The index stays; caches hand their queries to it.
create or replace function temporalsql.untrack_changes(name text) returns void
language plpgsql as $$
declare
    ix temporalsql.indexes := temporalsql._find_index(name);
begin
    perform temporalsql._require_owner(ix.table_id);
    perform temporalsql._remove_tracking(ix);
end
$$;
