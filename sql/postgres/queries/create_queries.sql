-- Generates the functions that users call. Their bodies are text that reads <index>_source() and expands its whole
-- row, so they follow added, dropped and renamed columns.
create or replace function temporalsql._create_queries(
    ix temporalsql.indexes, head_span int8range, narrow_window float8, for_lookups boolean) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    argument constant regtype := temporalsql._argument_type(ix);
    window_arguments constant text := format('"from" %1$s, "to" %1$s', argument);
    whole_row constant text := '(t.temporalsql_row).*';
    length_type constant regtype := (temporalsql._kind(ix.bound_type)).length;
    overlapping constant temporalsql._window := temporalsql._overlap(ix, '$1', '$2');
    instant constant temporalsql._window := temporalsql._overlap(ix, '$1', '$1', at_instant => true);
    lasting temporalsql._window := overlapping;
begin
    perform temporalsql._create_rows(ix, '_overlapping', window_arguments,
        temporalsql._probe_sql(ix, whole_row, overlapping));

    -- A null instant is no instant, and matches nothing.
    perform temporalsql._create_rows(ix, '_at', format('"at" %s', argument),
        temporalsql._probe_sql(ix, whole_row, instant, gate => concat_ws(' and ',
            '$1 is not null',
            case when for_lookups and temporalsql._width(ix.table_id, ix.partition_by) is null
                then temporalsql._class_filter_sql(ix, instant) end)));
    perform temporalsql._create_rows(ix, '_related', 'relation text, ' || window_arguments,
        temporalsql._related_sql(ix, whole_row, narrow_window));

    lasting.filter := temporalsql._render('temporalsql._lasts({start}, {end}, $3, $4)', temporalsql._terms(ix));
    lasting.shortest := '$3';
    lasting.longest := '$4';
    perform temporalsql._create_rows(ix, '_lasting', format('%s, min %s, max %2$s', window_arguments, length_type),
        temporalsql._probe_sql(ix, whole_row, lasting));

    perform temporalsql._create_keyed_queries(ix);
    perform temporalsql._create_fetch(ix);
    perform temporalsql._create_kept_probe(ix);
    perform temporalsql._create_valued(ix, window_arguments);
    perform temporalsql._create_overlaps(ix);
    perform temporalsql._create_count(ix);
    perform temporalsql._create_top(ix, head_span);
    perform temporalsql._create_top_periods(ix);
    perform temporalsql._create_periods(ix);
    perform temporalsql._create_inspect(ix);
end
$$;
