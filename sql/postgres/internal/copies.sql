-- The B-trees and statistics that CREATE TABLE ... (LIKE ... INCLUDING ALL) copied, with their comments, to the table
-- that replaced an index's. None if that table has an index of the same name, which then owns them.
create or replace function temporalsql._find_copies(ix temporalsql.indexes)
returns table (kind text, identity text, owner oid)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    ix.table_id := temporalsql._find_replacement(ix);
    if ix.table_id is not null
        and not exists (select from temporalsql.indexes i where (i.table_id, i.name) = (ix.table_id, ix.name))
    then
        return query
        select o.kind, o.identity, o.owner
        from temporalsql._owned(ix) o left join pg_statistic_ext s on o.kind = 'statistics' and s.oid = o.id
        where o.kind = 'index' or s.stxrelid = ix.table_id;
    end if;
end
$$;

-- Drops those that the caller owns.
create or replace function temporalsql._drop_copies(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    copied record;
begin
    for copied in select * from temporalsql._find_copies(ix) c where pg_has_role(c.owner, 'usage') loop
        perform temporalsql._lock_exclusively(temporalsql._find_replacement(ix));
        execute format('drop %s %s', copied.kind, copied.identity);
    end loop;
end
$$;
