-- Why the current role cannot keep a cache of an index's table, with the remedy; null if it can.
create or replace function temporalsql._cache_obstacle(ix temporalsql.indexes) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    unreadable constant text := (
        select string_agg(r.id::text, ' and ')
        from unnest(array[temporalsql._relation(ix, '_changes'), temporalsql._relation(ix, '_log_lapses')]) r (id)
        where not has_table_privilege(r.id, 'select'));
begin
    return coalesce(
        case when temporalsql._is_start_only(ix) then
            'it has no end column, and a cache holds only rows with an end. Query the index without a cache.' end,
        (select format('%s. %s', o.problem, o.remedy) from temporalsql._tracking_obstacle(ix.table_id) o),
        case
        when temporalsql._argument_type(ix) in ('numeric'::regtype, 'inet'::regtype) then
            format('its bounds are %s, which a cache cannot hold exactly. Query the index without a cache.',
                ix.bound_type)
        when exists (select from temporalsql._key_columns(ix.table_id) k join pg_type t on t.oid = k.type
                     where t.typnamespace = 'pg_catalog'::regnamespace and starts_with(t.typname, 'reg')) then
            'its key names a database object, which each session spells in its own way. Query it without a cache.'
        when ix.retention is null then
            'its changes are not tracked. ' || temporalsql._advice(ix, 'track_changes')
        when unreadable is not null then
            format('role %I may not read %s. Grant it SELECT on that.', current_user, unreadable)
        when not temporalsql._tracking_intact(ix) then
            temporalsql._tracking_problem(ix)
        when not has_table_privilege(ix.table_id, 'select') then
            format('role %I may not read every column of %s. Grant it SELECT on the table.', current_user, ix.table_id)
        when row_security_active(ix.table_id) then
            format('row-level security applies to %s, and only the database can judge its policies.', ix.table_id)
        when pg_is_in_recovery() and current_setting('server_version_num')::integer < 140005 then
            'the server is a standby older than 14.5, which may call a transaction committed before it shows. '
            'Update it, or cache from the primary.'
        end);
end
$$;
