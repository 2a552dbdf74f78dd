-- The FROM item that reads $1 percent of a table's pages. A fixed seed makes a build repeatable, but it picks the same
-- page numbers in every partition, which among small partitions is often none. So those get a random seed each.
create or replace function temporalsql._sample_source(table_id regclass) returns text
language sql stable
return (select format('%s tablesample system ($1)%s', table_id, case when c.relkind <> 'p' then ' repeatable (0)' end)
        from pg_class c where c.oid = table_id);
