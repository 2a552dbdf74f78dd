-- The type in which a key column is logged. It is wide enough for what such a column is commonly altered to.
create or replace function temporalsql._logged_type(key_type regtype) returns text
language sql stable
return case when key_type = 'varchar'::regtype then 'text' else temporalsql._widened(key_type) end;

-- The change log: one entry a statement, with an array for each key column. An entry with a snapshot
-- announces pruning; one with neither keys nor snapshot says that anything may have changed.
-- Beside it are the checkpoints that _prune goes by.
create or replace function temporalsql._create_log(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    keys constant text := (
        select string_agg(format('key%s %s[]', k.place, temporalsql._logged_type(k.type)), ', ' order by k.place)
        from temporalsql._key_columns(ix.table_id) k);
begin
    perform temporalsql._create_table(
        ix, '_checkpoints', 'snapshot pg_snapshot not null, taken_at timestamptz not null');
    perform temporalsql._create_table(
        ix, '_changes', 'xid xid8 not null default pg_current_xact_id(), pruned pg_snapshot, ' || keys);
    execute temporalsql._render($sql$
        insert into {checkpoints} values (temporalsql._checkpoint(), clock_timestamp());
        create index {by_xid} on {changes} (xid)$sql$,
        temporalsql._terms(ix) || jsonb_build_object('by_xid', quote_ident(ix.name || '_changes_xid')));
end
$$;
