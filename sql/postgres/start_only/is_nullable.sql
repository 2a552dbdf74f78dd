-- False only if a valid constraint keeps NULLs out of column number key_number of a table's B-tree. The B-tree
-- identifies the column through renames and restores. Declared immutable, so that the planner removes the branches
-- for NULLs; ALTER TABLE invalidates that plan. A catalog row with an xmax may be outdated, and proves nothing.
create or replace function temporalsql._is_nullable_when_planned(table_id oid, tree_name name, key_number integer)
returns boolean
language plpgsql immutable set search_path = pg_catalog, pg_temp set plan_cache_mode = force_generic_plan as $$
begin
    return not exists (
        select from pg_class t
        join pg_index x on x.indrelid = t.oid
        join pg_class i on i.oid = x.indexrelid and i.relname = tree_name
        join pg_attribute a on a.attrelid = t.oid and a.attnum = x.indkey[key_number - 1]
        where t.oid = table_id and a.attnotnull and a.xmax = '0'
          and not exists (select from pg_constraint c
                          where c.conrelid = t.oid and c.contype = 'n' and c.conkey[1] = a.attnum
                            and not c.convalidated)
          -- An inheritance child or a foreign partition need not enforce it.
          and case t.relkind when 'p' then not temporalsql._has_shards(t.oid)
                             else not t.relhassubclass and t.xmax = '0' end);
end
$$;
