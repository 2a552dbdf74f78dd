-- Why a table's changes cannot be followed; no row if they can.
create or replace function temporalsql._tracking_obstacle(table_id regclass) returns table (problem text, remedy text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return query
    select format(rule.problem, table_id), rule.remedy
    from pg_class c, lateral (
        select bool_or(part.relkind = 'f'), bool_or(part.relpersistence <> 'p')
        from pg_class part where part.oid in (select temporalsql._partitions(table_id))) parts (sharded, unlogged),
    lateral (values
        (parts.sharded,
            'table %s has foreign partitions, whose writes its triggers may not see',
            'Query the index without a cache, or cache each shard from its own server.'),
        (not exists (select from temporalsql._key_columns(table_id)),
            'table %s has no primary key, or none that is valid on every partition',
            'Add one. Without it the table can be indexed but not cached.'),
        (exists (select from temporalsql._key_columns(table_id) k join pg_type t on t.oid = k.type
                 where t.typcategory in ('A', 'C')),
            'the primary key of table %s holds an array or a row',
            'Use scalar key columns, or query the index without a cache.'),
        (c.relkind = 'm' or (c.relkind = 'r' and not c.relispartition
                             and exists (select from pg_inherits h where table_id in (h.inhrelid, h.inhparent))),
            'table %s is a materialized view or takes part in inheritance, where writes can pass its triggers by',
            'Query the index without a cache.'),
        (parts.unlogged,
            'table %s or a partition of it is unlogged, so a crash empties it unseen',
            'Run ALTER TABLE ... SET LOGGED.')
    ) rule (applies, problem, remedy)
    where c.oid = table_id and rule.applies
    limit 1;
end
$$;

-- What is amiss with tracking that is on, with the remedy; null if nothing is.
create or replace function temporalsql._tracking_problem(ix temporalsql.indexes) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return coalesce(
        (select format('%s. %s', o.problem, o.remedy) from temporalsql._tracking_obstacle(ix.table_id) o),
        case when temporalsql._index_has_lapsed(ix, '_log_lapses') then
            'its triggers could not log a write, as when their owner lacks a right or the log was altered. '
            || temporalsql._advice(ix, 'track_changes')
        when not temporalsql._tracking_intact(ix) then
            'its triggers or its key were altered. ' || temporalsql._advice(ix, 'track_changes') end);
end
$$;
