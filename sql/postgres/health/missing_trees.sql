-- The B-trees that an index should have, and that are gone or invalid. Deriving the list takes milliseconds, so the
-- recorded one is used, unless the primary key, on which it depends, has changed.
create or replace function temporalsql._missing_trees(ix temporalsql.indexes) returns setof name
language plpgsql stable set search_path = pg_catalog, pg_temp set plan_cache_mode = force_generic_plan as $$
begin
    if ix.built_key is distinct from array(select k.name from temporalsql._key_columns(ix.table_id) k) then
        ix.trees := array(select t.name from temporalsql._all_trees(ix) t
                          where not (t.suffix in ('_slots', '_subslots') and temporalsql._has_slot_tables(ix)));
    end if;

    return query
    select t.name from unnest(ix.trees) t (name)
    where not exists (select from pg_index x join pg_class i on i.oid = x.indexrelid
                      where x.indrelid = ix.table_id and x.indisvalid and i.relname = t.name);
end
$$;
