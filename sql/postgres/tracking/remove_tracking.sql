-- The suffixes of all that exists only for tracking. _log_lapse is of format 1.
create or replace function temporalsql._tracking_objects() returns text[]
language sql immutable
return array['_changes', '_changes_xid', '_checkpoints', '_log', '_log_lapse', '_log_lapses', '_poll', '_glance'];

-- Drops the triggers, their function and the log, or as much of them as exists.
create or replace function temporalsql._remove_tracking(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    perform temporalsql._drop_owned(ix, temporalsql._tracking_objects());
    update temporalsql.indexes i
    set retention = null, tracked_key = null
    where (i.schema_name, i.name) = (ix.schema_name, ix.name);
end
$$;
