-- Has ANALYZE gather statistics on the expressions of the implied condition. PostgreSQL ignores those of a partial
-- index, and would take every window to be narrow.
-- A partitioned table gets none. They would have to be on each partition, and PostgreSQL parses them for each
-- partition in each plan, which doubles the planning time of statements that never use the index.
create or replace function temporalsql._create_statistics(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    b temporalsql._bounds := temporalsql._bounds_of(ix);
    masked constant temporalsql.indexes := temporalsql._with_bound_placeholders(ix);
    expressions text[];
begin
    perform temporalsql._drop_owned(ix, '{_statistics}');
    if (select c.relkind = 'p' from pg_class c where c.oid = ix.table_id) then
        return;
    elsif ix.layout = 'ritree' then
        expressions := (select array[k.node, nullif(k.lower_node, k.node), k.s, k.e]
                        from temporalsql._ritree_keys(masked) k);
    elsif temporalsql._has_format_2_trees(ix) then
        expressions := (select array[k ->> 'class', k ->> 'run', k ->> 'run_key']
                        from temporalsql._format_2_tide_keys(ix) k);
        if ix.unit is not null or ix.start_column = ix.end_column then
            expressions := expressions || array[b.start_key, b.end_key];
        end if;
    else
        expressions := (select array[k.class, k.indexed_start, k.indexed_end] from temporalsql._tide_keys(masked) k);
    end if;

    -- Each expression gets statistics of its own whatever the kind, and ndistinct is the cheapest to plan with.
    execute temporalsql._render($sql$
        create statistics {name} (ndistinct) on ({expressions}) from {table};
        comment on statistics {name} is {mark};
        alter statistics {name} owner to {owner}$sql$,
        jsonb_build_object(
            'name', temporalsql._object(ix, '_statistics'),
            'expressions', temporalsql._with_bound_casts(ix, array_to_string(expressions, '), (')),
            'table', ix.table_id,
            'mark', quote_literal('TemporalSql ' || ix.name),
            'owner', temporalsql._require_owner(ix.table_id)));
end
$$;
