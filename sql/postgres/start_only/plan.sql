-- _plan for a start-only index, which has no parameters to sample.
create or replace function temporalsql._plan_start_only(ix temporalsql.indexes, layout text) returns jsonb
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    -- A query has one branch for each combination of NULLs in the key.
    max_key_columns constant integer := 4;
    unsupported constant text := concat_ws(', ',
        case when layout is distinct from 'auto' then format('layout => %L', layout) end,
        case when ix.bounds <> '[)' then format('bounds => %L', ix.bounds) end,
        case when ix.value_column is not null then 'value_column' end,
        case when ix.type_column is not null then 'type_column' end,
        case when ix.weight_column is not null then 'weight_column' end,
        case when ix.count_summary then 'count_summary' end);
begin
    if unsupported <> '' then
        perform temporalsql._fail('invalid_parameter_value',
            format('temporal index %L has no end column, so it does not take %s', ix.name, unsupported),
            'Leave that out, or create the index with an end_column.');
    elsif cardinality(ix.partition_by) > max_key_columns then
        perform temporalsql._fail('too_many_columns',
            format('partition_by has %s columns, and an index with no end column takes at most %s',
                cardinality(ix.partition_by), max_key_columns),
            'Combine columns in a generated column, and partition by that.');
    elsif temporalsql._has_shards(ix.table_id) then
        perform temporalsql._fail('feature_not_supported',
            format('table %s has foreign partitions, which an index with no end column cannot cover', ix.table_id),
            'Index each shard on its own server.');
    end if;

    ix.generation := ix.generation + 1;
    perform temporalsql._require_free_name(ix,
        array(select substr(t.name, length(ix.name) + 1) from temporalsql._all_trees(ix) t)
        || case when ix.functions then '{_at,_overlapping,_count,_fetch,_fetch_at,_inspect}'::text[] end);
    return jsonb_build_object('generation', ix.generation, 'bound_type', ix.bound_type, 'layout', 'start_only',
        'layout_reason', 'the index has no end column', 'tree_format', 3);
end
$$;
