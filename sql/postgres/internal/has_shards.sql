-- Whether a table has foreign partitions.
create or replace function temporalsql._has_shards(table_id regclass) returns boolean
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return exists (select from pg_partition_tree(table_id) t join pg_class c on c.oid = t.relid where c.relkind = 'f');
end
$$;
