-- The primary key's columns in key order; no rows if the table has none. A key whose index is invalid, as after
-- ALTER TABLE ONLY on a partitioned table, is not enforced on every partition and so does not count.
create or replace function temporalsql._key_columns(table_id regclass)
returns table (place bigint, name name, type regtype, fixed_width boolean)
language sql stable
begin atomic
    select k.place, a.attname, temporalsql._base_type(a.atttypid), a.attlen > 0
    from pg_constraint c
    join pg_index x on x.indexrelid = c.conindid and x.indisvalid
    cross join unnest(c.conkey) with ordinality k (attnum, place)
    join pg_attribute a on a.attrelid = c.conrelid and a.attnum = k.attnum
    where c.conrelid = table_id and c.contype = 'p'
    order by k.place;
end;
