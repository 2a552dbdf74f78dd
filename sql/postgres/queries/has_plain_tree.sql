-- Whether a plain B-tree leads with this bound: one of the table's own, or one that the count summary adds. Given the
-- other bound, it must have that as its next key, and so test both without visiting the table.
create or replace function temporalsql._has_plain_tree(ix temporalsql.indexes, bound name, other name) returns boolean
language sql stable
return ix.start_column <> ix.end_column and (
    (ix.count_bits is not null and ix.unit is null and other is null)
    or exists (
        select from pg_index x
        join pg_class i on i.oid = x.indexrelid
        join pg_am m on m.oid = i.relam
        join pg_attribute a on (a.attrelid, a.attnum) = (x.indrelid, x.indkey[0])
        left join pg_attribute b on (b.attrelid, b.attnum) = (x.indrelid, x.indkey[1]) and x.indnkeyatts > 1
        where x.indrelid = ix.table_id and x.indisvalid and x.indpred is null and m.amname = 'btree'
          and a.attname = bound and (other is null or b.attname = other)
          and coalesce(obj_description(i.oid, 'pg_class'), '') not like 'TemporalSql %'));
