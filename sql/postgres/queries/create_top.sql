-- Generates _top and _top_at.
create or replace function temporalsql._create_top(ix temporalsql.indexes, head_span int8range) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    in_window constant text := '"from" {argument}, "to" {argument}, type {type}, k bigint';
    at_instant constant text := '"at" {argument}, type {type}, k bigint';
    overlapping constant temporalsql._window := temporalsql._overlap(ix, '$1', '$2');
    instant constant temporalsql._window := temporalsql._overlap(ix, '$1', '$1', at_instant => true);
    terms jsonb := temporalsql._terms(ix) || '{"type": "anycompatible"}';
    type regtype;
begin
    if ix.weight_column is null then
        perform temporalsql._create_unavailable(ix, '_top', temporalsql._render(in_window, terms), 'weight_column');
        perform temporalsql._create_unavailable(ix, '_top_at', temporalsql._render(at_instant, terms), 'weight_column');
        return;
    end if;

    perform temporalsql._create_ranked(ix);
    foreach type in array temporalsql._type_arguments(ix) loop
        terms := terms || jsonb_build_object('type', type);
        perform temporalsql._create_rows(ix, '_top', temporalsql._render(in_window, terms),
            temporalsql._top_sql(ix, overlapping, '$3', '$4', type, head_span));
        perform temporalsql._create_rows(ix, '_top_at', temporalsql._render(at_instant, terms),
            case when temporalsql._sorts_instants(ix) then temporalsql._sorted_top_sql(ix, type)
                 else temporalsql._top_sql(ix, instant, '$2', '$3', type, head_span) end);
    end loop;
end
$$;
