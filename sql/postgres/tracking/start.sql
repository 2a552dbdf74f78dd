-- Starts tracking afresh, with an empty log.
create or replace function temporalsql._start_tracking(ix temporalsql.indexes, retention interval) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    if ix.retention is null then
        perform temporalsql._require_unpublished(ix.schema_name);
    end if;

    -- _poll looks for a table swap only if the table's name differs from the one that it was generated with.
    if format('%I.%I', coalesce(ix.table_schema, ''), coalesce(ix.table_name, ''))
        <> temporalsql._table_name(ix.table_id)
    then
        perform temporalsql._record_table_name(ix);
    end if;

    perform temporalsql._remove_tracking(ix);
    perform temporalsql._require_free_name(ix, temporalsql._tracking_objects());
    perform temporalsql._create_log(ix);
    perform temporalsql._create_logger(ix);
    perform temporalsql._create_poll(ix);
    perform temporalsql._create_glance(ix);

    update temporalsql.indexes i
    set retention = _start_tracking.retention,
        tracked_key = array(select k.name from temporalsql._key_columns(ix.table_id) k)
    where (i.schema_name, i.name) = (ix.schema_name, ix.name);
end
$$;
