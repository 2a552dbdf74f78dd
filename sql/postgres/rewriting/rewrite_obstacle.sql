-- Why the current role's statements on an index's table should be left as written; null if they need not.
create or replace function temporalsql._rewrite_obstacle(ix temporalsql.indexes) returns text
language sql stable
return case
    when not has_table_privilege(ix.table_id, 'select') then 'the role may not read the whole table'
    when row_security_active(ix.table_id) then 'row-level security applies to it, and keeps the index from being used'
    when exists (select from pg_class c where c.oid = ix.table_id and c.relkind = 'r' and c.relhassubclass)
        or exists (select from pg_partition_tree(ix.table_id) t join pg_class c on c.oid = t.relid
                   where c.relkind = 'f')
        then 'it has children that the index does not cover'
    when ix.generation = 0 then 'its index is still being built'
    when exists (select from temporalsql._damage(ix)) then (select d.problem from temporalsql._damage(ix) d)
    when exists (select from temporalsql._missing_trees(ix)) then 'some of the index''s B-trees are gone'
end;
