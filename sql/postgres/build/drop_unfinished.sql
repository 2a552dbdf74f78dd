-- Drops the B-trees that an unfinished build has made. They have no comment yet, but their names were free when it
-- began.
create or replace function temporalsql._drop_unfinished(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    leftover regclass;
begin
    for leftover in
        select i.oid from pg_index x join pg_class i on i.oid = x.indexrelid
        where ix.planned is not null and not i.relispartition
          and x.indrelid in (select ix.table_id union select p.relid from pg_partition_tree(ix.table_id) p)
          and (starts_with(i.relname, temporalsql._part_prefix(ix)) or ix.planned -> 'trees' ? i.relname)
    loop
        perform temporalsql._lock_exclusively(ix.table_id);
        execute format('drop index %s', leftover);
    end loop;
end
$$;
