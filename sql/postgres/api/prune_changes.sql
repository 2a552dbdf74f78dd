-- Prunes the change log now and returns the number of entries removed. Writers do this as they go,
-- so it is needed only when they all run above READ COMMITTED.
create or replace function temporalsql.prune_changes(name text) returns bigint
language plpgsql as $$
declare
    ix temporalsql.indexes := temporalsql._find_index(name);
begin
    perform temporalsql._require_owner(ix.table_id);
    if ix.retention is null then
        perform temporalsql._fail('object_not_in_prerequisite_state',
            pg_catalog.format('temporal index %L has no change log', ix.name),
            'Start one with temporalsql.track_changes.');
    end if;
    return temporalsql._prune(ix.schema_name, ix.name, null);
end
$$;
