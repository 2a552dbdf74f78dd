-- Removes whatever is left of an index, whose table may already be gone.
create or replace function temporalsql._remove_index(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    if temporalsql._table_name(ix.table_id) is not null then
        perform temporalsql._require_owner(ix.table_id);
    end if;

    perform temporalsql._drop_unfinished(ix);
    perform temporalsql._drop_owned(ix);
    delete from temporalsql.indexes i where (i.schema_name, i.name) = (ix.schema_name, ix.name);
end
$$;

-- Whether an index without functions has gone with its table or its bounds, as any other index would. Only its
-- catalog row and perhaps its change log are then left. It has not gone while a swapped-in table has copies of it.
create or replace function temporalsql._is_gone(ix temporalsql.indexes, marks pg_description[]) returns boolean
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return not ix.functions
        and not exists (select from temporalsql._get_marked_objects(ix, marks) o
                        where o.kind in ('index', 'statistics'))
        and not exists (select from temporalsql._find_copies(ix));
end
$$;

-- Clears those away, as far as the caller may.
create or replace function temporalsql._remove_gone() returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    ix temporalsql.indexes;
begin
    for ix in
        select * from temporalsql.indexes i
        where case when i.functions or temporalsql._home(i) is not null then false
                   else temporalsql._is_gone(i, temporalsql._find_marks(i)) end
    loop
        begin
            perform temporalsql._remove_index(ix);
        exception when insufficient_privilege or dependent_objects_still_exist then
            null;
        end;
    end loop;
end
$$;
