-- A table and all the partitions under it, as the query's snapshot sees them.
create or replace function temporalsql._partitions(table_id oid) returns setof oid
language plpgsql stable rows 10 set search_path = pg_catalog, pg_temp as $$
begin
    return query
    with recursive tree (id) as (
        select table_id
        union all
        select h.inhrelid from tree join pg_inherits h on h.inhparent = tree.id)
    select id from tree;
end
$$;
