-- Whether the log and its checkpoints stand, and the log can hold the table's present key.
create or replace function temporalsql._log_fits(ix temporalsql.indexes) returns boolean
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    changes constant regclass := temporalsql._relation(ix, '_changes');
begin
    return temporalsql._relation(ix, '_checkpoints') is not null
        and ix.tracked_key = array(select k.name from temporalsql._key_columns(ix.table_id) k)
        and (select bool_and(
                 (t.typelem = k.type or format_type(t.typelem, -1) = temporalsql._logged_type(k.type)) is true)
             from temporalsql._key_columns(ix.table_id) k
             left join pg_attribute a on a.attrelid = changes and a.attname = 'key' || k.place
             left join pg_type t on t.oid = a.atttypid);
end
$$;

-- Whether the triggers, the log and the key are still as track_changes left them, and no write has been missed.
create or replace function temporalsql._tracking_intact(ix temporalsql.indexes) returns boolean
language sql stable
return (ix.retention is not null
    and temporalsql._log_fits(ix)
    and temporalsql._triggers_intact(ix, '', at_least_once => true)
    and not temporalsql._index_has_lapsed(ix, '_log_lapses')) is true;
