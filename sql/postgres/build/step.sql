-- Drops one of an index's B-trees. Online, unless it is partitioned, returns the command that drops it concurrently.
create or replace function temporalsql._drop_tree(ix temporalsql.indexes, tree regclass, online boolean) returns text
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    if online and (select c.relkind = 'i' from pg_class c where c.oid = tree) then
        return format('drop index concurrently %s', tree);
    end if;

    perform temporalsql._lock_exclusively(ix.table_id);
    execute format('drop index %s', tree);
    return 'select 1';
end
$$;

-- Takes a build one step on, and returns a command for the caller to run before calling again; null when it is done.
-- Each step is read off the catalogs, so a build that was cut off anywhere goes on from there.
create or replace function temporalsql._step(ix temporalsql.indexes, online boolean) returns text
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    manner constant text := case when online then 'concurrently' else '' end;
    tree record;
begin
    if ix.planned is not null then
        -- Of two indexes with equal costs the planner takes the newer, so those led by partition_by are built last.
        select * into tree from temporalsql._planned_trees(ix, online) t where t.valid is not true
        order by length(t.definition) limit 1;
        if not found then
            perform temporalsql._switch(ix);
            -- The new statistics are empty until then.
            return format('analyze %s', ix.table_id);
        elsif online and exists (select from pg_stat_progress_create_index p where p.index_relid = tree.made) then
            -- The server goes on building for a client that has died.
            return 'select pg_catalog.pg_sleep(0.2)';
        elsif tree.made is not null then
            return temporalsql._drop_tree(ix, tree.made, online);
        end if;
        return format('create index %s %I on %s ', manner, tree.name, tree.table_id) || tree.definition;
    elsif ix.unfilled and temporalsql._has_slot_tables(ix) then
        return format('select temporalsql.repair(%L)', temporalsql._object(ix, ''));
    elsif ix.unfilled then
        perform temporalsql._fill(ix);
        update temporalsql.indexes i set unfilled = false where (i.schema_name, i.name) = (ix.schema_name, ix.name);
        -- What was written meanwhile is still to be summed.
        return format('select temporalsql.settle(%L)', temporalsql._object(ix, ''));
    end if;

    select i.oid::regclass as old into tree
    from pg_index x join pg_class i on i.oid = x.indexrelid
    where x.indrelid = ix.table_id and obj_description(i.oid, 'pg_class') = 'TemporalSql ' || ix.name
      and i.relname <> all (array(select t.name from temporalsql._all_trees(ix) t))
    limit 1;
    return case when found then temporalsql._drop_tree(ix, tree.old, online) end;
end
$$;
