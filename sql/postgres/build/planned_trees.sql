-- The B-trees that a build under way makes one at a time. A partitioned table cannot be indexed concurrently, so
-- online each partition is, under a name that marks it as ours; the tree on the whole table then adopts those.
create or replace function temporalsql._planned_trees(ix temporalsql.indexes, online boolean)
returns table (table_id regclass, name name, definition text, made regclass, valid boolean)
language sql stable
begin atomic
    select part.id, tree.name, t.definition, x.indexrelid::regclass, x.indisvalid
    from temporalsql._all_trees(jsonb_populate_record(ix, ix.planned)) t
    cross join (select c.oid::regclass from pg_class c
                where case when online then c.relkind in ('r', 'm') else c.oid = ix.table_id end
                  and c.oid in (select temporalsql._partitions(ix.table_id))) part (id)
    cross join lateral (select case when part.id = ix.table_id then t.name
        else (temporalsql._part_prefix(ix) || temporalsql._short_hash(part.id::oid || t.name))::name end) tree (name)
    left join (pg_index x join pg_class i on i.oid = x.indexrelid) on x.indrelid = part.id and i.relname = tree.name;
end;
