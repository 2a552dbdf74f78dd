-- Samples the table and records the parameters of the index's next generation, which _step then builds.
create or replace function temporalsql._plan(ix temporalsql.indexes, layout text) returns jsonb
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    parameters constant text[] := array[
        'generation', 'layout', 'layout_reason', 'bound_type', 'unit', 'class_limits', 'sentinel_ends', 'earliest',
        'leaf_bits', 'sharded', 'slot_bits', 'slot_levels', 'typed_limits', 'count_bits', 'tree_format'];
    functions constant text[] := array[
        '_overlapping', '_overlaps', '_at', '_count', '_related', '_valued', '_lasting', '_alive', '_busy', '_gaps',
        '_ranked', '_top', '_top_at', '_top_periods', '_fetch', '_fetch_at', '_kept_probe', '_inspect',
        '_condition'] || temporalsql._get_field_functions();
    had_side_tables constant boolean := temporalsql._has_side_tables(ix);
    sample temporalsql._sample;
begin
    if layout is null or layout not in ('auto', 'tide', 'ritree') then
        perform temporalsql._fail('invalid_parameter_value', format('layout %L is unknown', layout),
            'Use ''auto'', ''tide'' or ''ritree''.');
    end if;

    ix.layout := layout;
    ix.generation := ix.generation + 1;
    ix.tree_format := 3;
    ix.unit := temporalsql._choose_unit(ix);
    ix.sharded := temporalsql._has_shards(ix.table_id);
    if ix.sharded and (layout = 'ritree' or ix.unit is not null or ix.start_column = ix.end_column
                       or (temporalsql._kind(ix.bound_type)).duration is not null
                       or temporalsql._width(ix.table_id, ix.partition_by) is not null)
    then
        perform temporalsql._fail('feature_not_supported',
            format('table %s has foreign partitions, to which the probes of such an index cannot be sent', ix.table_id),
            'Use TIDE on two date, timestamp or integer columns, with no partition_by column of variable width.');
    end if;

    sample := temporalsql._take_sample(ix);
    ix := temporalsql._choose_slots(temporalsql._choose_layout(ix, sample), sample);
    ix := temporalsql._choose_side_tables(ix, sample);
    if temporalsql._has_side_tables(ix) and not had_side_tables then
        perform temporalsql._require_unpublished(ix.schema_name);
    end if;
    perform temporalsql._require_free_name(ix,
        array(select substr(t.name, length(ix.name) + 1) from temporalsql._all_trees(ix) t)
        || '{_source,_statistics}'::text[]
        || case when ix.functions then functions end
        || case when temporalsql._has_side_tables(ix) then temporalsql._side_objects() end);

    return (select jsonb_object_agg(p.key, p.value) from jsonb_each(to_jsonb(ix)) p where p.key = any (parameters));
end
$$;
