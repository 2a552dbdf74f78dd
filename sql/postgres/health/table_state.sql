-- The rows written to a table and its partitions, by the server's statistics; their size; and their estimated rows.
create or replace function temporalsql._measure_table(
    table_id regclass, out write_count bigint, out byte_count bigint, out row_count float8)
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    select sum(pg_stat_get_tuples_inserted(c.oid) + pg_stat_get_xact_tuples_inserted(c.oid)
               + pg_stat_get_tuples_updated(c.oid) + pg_stat_get_xact_tuples_updated(c.oid)
               + pg_stat_get_tuples_deleted(c.oid) + pg_stat_get_xact_tuples_deleted(c.oid)),
           sum(pg_relation_size(c.oid)), sum(greatest(c.reltuples, 0))
    into write_count, byte_count, row_count
    from pg_class c
    where c.oid = any (array(select temporalsql._partitions(table_id))) and c.relkind <> 'p';
end
$$;

-- The catalog columns in which a build's plan records the state of the table.
create or replace function temporalsql._get_table_state(table_id regclass) returns jsonb
language sql
return (
    select jsonb_build_object(
        'built_key', array(select k.name from temporalsql._key_columns(table_id) k),
        'sampled_write_count', m.write_count,
        'sampled_byte_count', m.byte_count)
    from temporalsql._measure_table(table_id) m);

-- Whether the table is practically as it was when the build sampled it. The size covers writes that other sessions
-- have not yet reported to the statistics. Those count nothing on a standby or for a foreign partition.
create or replace function temporalsql._is_unchanged_since_build(ix temporalsql.indexes) returns boolean
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    -- The share of rows and bytes that may differ. Chosen, not measured: it is 100 rows of the largest sample.
    tolerance constant float8 := 0.001;
    measured constant record := temporalsql._measure_table(ix.table_id);
begin
    return (current_setting('track_counts')::boolean and not pg_is_in_recovery() and not ix.sharded
        and abs(measured.write_count - ix.sampled_write_count) <= tolerance * measured.row_count
        and abs(measured.byte_count - ix.sampled_byte_count) <= tolerance * measured.byte_count) is true;
end
$$;
