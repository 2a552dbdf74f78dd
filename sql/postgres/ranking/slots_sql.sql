-- The statements with which _ranked answers from the slot trees, for the window [here.low, here.high].
--
-- Each list is in rank order, so only its head is read. What costs is passing over heavier rows that have not started
-- yet, so the latest starts are read from the short lists of _subslots, and only those of earlier slots from _slots.
-- The last two subslots come first. If they hold k rows, the other lists are read no further than the lightest of
-- those, which where weights rise with time is not at all.
create or replace function temporalsql._slots_sql(ix temporalsql.indexes, w temporalsql._window, terms jsonb)
returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    weight_type constant regtype := temporalsql._column_type(ix.table_id, ix.weight_column);
    head_of_list constant text := $sql$select t.* from {rows} t
                    where {narrow} and {of_type} and {keyed_overlap}$sql$;
    heavy_enough constant text :=
        't.{weight} >= coalesce((select t.{weight} from temporalsql_latest t offset $4 - 1), {lightest})';
begin
    terms := terms || to_jsonb(temporalsql._slot_keys(ix)) || jsonb_build_object(
        'keyed_overlap', temporalsql._keyed_overlap(ix, w),
        'lightest', case when weight_type in ('smallint', 'integer', 'bigint') then temporalsql._lowest('bigint')
            else format('''-infinity''::%s', weight_type) end);
    return temporalsql._render($body$
            here.last_subslot := here.high >> {subslot_bits};
            here.late_slot := (here.last_subslot - 1) >> {split_bits};
            return query
            with temporalsql_latest as materialized (
                select t.*
                from pg_catalog.generate_series(here.last_subslot - 1, here.last_subslot) l (temporalsql_list),
                lateral (
                    {head_of_list}
                      and {subslot} = l.temporalsql_list
                    order by {row_order} limit $4) t
                order by {row_order} limit $4)
            select t.* from (
                select t.* from temporalsql_latest t
                union all
                select t.*
                from pg_catalog.generate_series(here.late_slot << {split_bits}, here.last_subslot - 2)
                    l (temporalsql_list),
                lateral (
                    {head_of_list}
                      and {subslot} = l.temporalsql_list and {heavy_enough}
                    order by {row_order} limit $4) t
                union all
                select t.*
                from (select pg_catalog.generate_series(((here.low >> {slot_bits}) - c.reach) >> c.block_bits,
                                                        (here.late_slot - 1) >> c.block_bits) << 6 | c.class
                      from (values {classes}) c (class, reach, block_bits)
                      union all
                      select -1) l (temporalsql_list),
                lateral (
                    {head_of_list}
                      and {slot} = l.temporalsql_list and {heavy_enough}
                      and {subslot} < here.late_slot << {split_bits}
                    order by {row_order} limit $4) t) t
            order by {row_order} limit $4;
            return;$body$,
        terms || jsonb_build_object(
            'split_bits', ix.slot_bits - (terms ->> 'subslot_bits')::integer,
            'classes', (select string_agg(format('(%s, %s, %s)', j, 1::bigint << 2 * j, greatest(0, 2 * j - 2)), ', ')
                        from generate_series(0, (terms ->> 'last_class')::integer) j),
            'head_of_list', temporalsql._render(head_of_list, terms),
            'heavy_enough', temporalsql._render(heavy_enough, terms)));
end
$$;
