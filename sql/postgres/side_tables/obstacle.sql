-- Why triggers could not keep side tables equal to a table; null if they can.
create or replace function temporalsql._side_obstacle(table_id regclass) returns text
language sql stable
return (
    select case
        when c.relkind <> 'r' or exists (select from pg_inherits h where table_id in (h.inhrelid, h.inhparent))
            then 'is a materialized view or takes part in partitioning or inheritance'
        when c.relpersistence <> 'p' then 'is unlogged'
        when c.relrowsecurity and c.relforcerowsecurity then 'forces row-level security on its owner' end
    from pg_class c where c.oid = table_id);
