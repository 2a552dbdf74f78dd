-- What follows the table in CREATE INDEX. Columns are carried so that scans need not visit the table.
create or replace function temporalsql._tree_definition(keys text, carried name[], holds text) returns text
language sql stable
return format('(%s)%s where %s', keys,
    (select ' include (' || string_agg(quote_ident(c), ', ') || ')' from unnest(carried) c), holds);

-- The B-trees of an index with an end or a range, as in _all_trees.
create or replace function temporalsql._get_interval_trees(ix temporalsql.indexes)
returns table (suffix text, definition text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    -- Each carried column widens every entry, and few keys have more.
    most_carried_keys constant integer := 4;
    masked constant temporalsql.indexes := temporalsql._with_bound_placeholders(ix);
    b constant temporalsql._bounds := temporalsql._bounds_of(masked);
    layout constant record := temporalsql._trees(masked, temporalsql._overlap(masked, '$1', '$2'));
    ranking constant record := temporalsql._ranking(masked);
    lists constant record := temporalsql._slot_keys(masked);
    typed constant record := temporalsql._typed_tree(masked);
    partition_keys constant text := (select string_agg(quote_ident(c), ', ') || ', ' from unnest(ix.partition_by) c);
    reversed_predicate constant text := temporalsql._reversed_tree_predicate(ix);
    value_key constant text := temporalsql._value_key(ix, quote_ident(ix.value_column));

    -- A value of variable width is never carried, since it could overflow an entry.
    bounds constant name[] := array(
        select distinct c from unnest(array[ix.start_column, ix.end_column]) c
        where ix.bound_type <> 'numeric'::regtype order by c);
    carried_columns constant name[] := bounds || array(
        select k.name from temporalsql._key_columns(ix.table_id) k
        where k.fixed_width and k.name not in (ix.start_column, ix.end_column) limit most_carried_keys);
begin
    return query
    select t.suffix,
           temporalsql._with_bound_casts(ix, temporalsql._tree_definition(t.keys, array(
               select c from unnest(t.carried) c
               where not (t.has_plain_keys and strpos(', ' || t.keys || ',', format(', %I,', c)) > 0)), t.holds))
    from (
        -- With partition_by each tree of the layout exists twice, led by those columns and without them.
        select l.suffix || variant.suffix, concat_ws(', ', variant.lead || l.keys, value_key), l.holds,
               carried_columns, l.suffix = '_tide' and ix.unit is null and reversed_predicate is not null
        from unnest(layout.trees) l, (values ('', ''), ('_p', partition_keys)) variant (suffix, lead)
        where variant.lead is not null
        union all
        select '_wide', (layout.wide).keys, (layout.wide).holds, carried_columns, false
        where (layout.wide).suffix is not null
        union all
        select '_reversed', b.start_key, reversed_predicate, carried_columns, ix.unit is null
        where reversed_predicate is not null
        union all
        select edge.suffix, edge.key, b.present,
               case when edge.key in (quote_ident(ix.start_column), quote_ident(ix.end_column)) then '{}'
                    else bounds end,
               false
        from (values ('_starts', b.start_key), ('_ends', b.end_key)) edge (suffix, key)
        where ix.count_bits is not null
        union all
        select r.suffix, concat_ws(', ', '(' || ranking.type_key || ')', r.list, ranking.rank_order,
                   ranking.first_key, ranking.last_key),
               ranking.narrow, r.carried, false
        from (values ('_weights', null, bounds), ('_slots', lists.slot, '{}'), ('_subslots', lists.subslot, '{}'))
            r (suffix, list, carried)
        where ranking.keys is not null and (r.suffix = '_weights' or ix.slot_bits is not null)
        union all
        select '_typed', typed.keys, typed.holds, '{}', false
        where typed.keys is not null
        union all
        select '_bulky', format('(%I is null)', ix.weight_column), ranking.wide, '{}', false
        where ranking.keys is not null and ranking.wide is not null
    ) t (suffix, keys, holds, carried, has_plain_keys);
end
$$;

-- Every B-tree that an index puts on its table: the name, and what follows the table in CREATE INDEX.
create or replace function temporalsql._all_trees(ix temporalsql.indexes)
returns table (suffix text, name name, definition text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    -- Names carry the generation, in up to three digits, so that a rebuild can make the new trees beside the old.
    generation constant text := case when ix.generation > 1 then (2 + (ix.generation - 2) % 998)::text else '' end;
begin
    return query
    select t.suffix, (ix.name || t.suffix || generation)::name, t.definition
    from (select * from temporalsql._get_start_only_trees(ix) where temporalsql._is_start_only(ix)
          union all
          select * from temporalsql._get_interval_trees(ix) where not temporalsql._is_start_only(ix)) t;
end
$$;
