-- Whether a condition on a bound's key can prune partitions, at any level of the index's table.
create or replace function temporalsql._is_partition_key(ix temporalsql.indexes, bound name) returns boolean
language sql stable
return ix.unit is null and ix.start_column <> ix.end_column and exists (
    select from pg_partitioned_table p
    join pg_attribute a on a.attrelid = p.partrelid and a.attnum = any (p.partattrs)
    where a.attname = bound and ix.table_id in (select pg_partition_ancestors(p.partrelid)));
