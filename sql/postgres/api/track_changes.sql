-- Starts logging the keys that writes touch, so that caches can follow the table.
-- Calling it again sets the retention, and restarts tracking that was disabled, missed a write, or whose key changed.
create or replace function temporalsql.track_changes(name text, retention interval default '10 minutes') returns void
language plpgsql as $$
declare
    ix temporalsql.indexes := temporalsql._find_index(name);
begin
    perform temporalsql._require_owner(ix.table_id);
    perform temporalsql._require_live_table(ix);
    if retention is null or retention < interval '0' then
        perform temporalsql._fail('invalid_parameter_value', pg_catalog.format('retention %L is not usable', retention),
            'Give how long a cache may lag without reloading, such as ''10 minutes''.');
    end if;
    perform temporalsql._fail('object_not_in_prerequisite_state', o.problem, o.remedy)
    from temporalsql._tracking_obstacle(ix.table_id) o;

    if temporalsql._tracking_intact(ix) then
        update temporalsql.indexes i
        set retention = track_changes.retention
        where (i.schema_name, i.name) = (ix.schema_name, ix.name);
    else
        perform temporalsql._start_tracking(ix, retention);
    end if;
end
$$;
