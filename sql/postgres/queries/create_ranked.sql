-- Generates _ranked($1 from, $2 to, $3 type, $4 k, $5 whether it is an instant): the top-k, from plans that it keeps.
create or replace function temporalsql._create_ranked(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    ranking constant record := temporalsql._ranking(ix);
    type constant regtype := (temporalsql._type_arguments(ix))[1];
    overlapping constant temporalsql._window := temporalsql._overlap(ix, '$1', '$2');
    instant constant temporalsql._window := temporalsql._overlap(ix, '$1', '$2', at_instant => true);
    terms jsonb := temporalsql._terms(ix, instant) || to_jsonb(ranking) || jsonb_build_object(
        'weight', quote_ident(ix.weight_column),
        'ranked_type', temporalsql._ranked_type(type),
        'same_type', temporalsql._same_type_sql(ix, '$3'),
        'of_type', coalesce(
            ranking.type_key || case when temporalsql._is_label(ix, type) then ' = here.label.value' else ' = $3' end,
            'true'),
        'stray_type', case when ix.type_column is null then '$3' else 'null::text' end,
        'index', quote_literal(ix.name));

    -- The ranked B-trees answer for one type, and lack the wide rows.
    may_be_quick constant text := case when ix.type_column is null then 'true' else '$3 is not null' end
        || case when ranking.keys is null or ranking.wide is null then ''
                else ' and not exists (select from {rows} t where {wide} and {overlap})' end;
    find_the_label constant text := $body$
    select value into here.label
    from pg_catalog.unnest(pg_catalog.enum_range((select {type_key} from {rows} t limit 0))) value
    where value::text = $3;$body$;
    -- Under row security the server will not search a B-tree by an expression, and would scan it for each list.
    count_the_slots constant text := $body$
    here.low := temporalsql._ordinal({from_key});
    here.high := temporalsql._ordinal({to_key});
    if {from_key} < {highest} and {to_key} > {lowest}
        and not pg_catalog.row_security_active(temporalsql._table_of((null::{source}).temporalsql_row))
    then
        here.slots := (here.high >> {slot_bits}) - (here.low >> {slot_bits});
    end if;$body$;
    -- One slot may hold a whole cluster of addresses, which only the layout can tell apart.
    leave_one_slot constant text := $body$
    here.slots := nullif(here.slots, 0);$body$;
    setup constant text := concat(
        case when temporalsql._is_label(ix, type) then find_the_label end,
        case when ix.slot_bits is not null then count_the_slots end,
        case when temporalsql._has_addresses(ix) then leave_one_slot end);
begin
    perform temporalsql._create_function(ix, '_ranked',
        temporalsql._render('{argument}, {argument}, {ranked_type}, bigint, boolean', terms),
        temporalsql._render('returns setof {source} language plpgsql stable rows 10 set jit = off '
            'set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off '
            'set enable_hashagg = off', terms),
        temporalsql._render($body$#variable_conflict use_column
<<here>> declare
    quick boolean;
    label record;
    -- The window's ordinals, and how many edges of slots lie between them; null if the slot trees cannot serve it.
    low bigint;
    high bigint;
    slots bigint;
    -- Rows that start in this slot or later are read from the subslots, up to the last.
    late_slot bigint;
    last_subslot bigint;
begin
    if $4 is null or $4 <= 0 or {stray_type} is not null then
        perform temporalsql._top_size($4, {stray_type}, {index});
        return;
    elsif $5 and $1 is null then
        return;
    end if;
    here.quick := {may_be_quick};{setup}
    if $5 then{at_instant}
    else{in_window}
    end if;
end$body$, terms || jsonb_build_object(
            'may_be_quick', temporalsql._render(may_be_quick, terms),
            'setup', temporalsql._render(setup, terms),
            'at_instant', temporalsql._ranked_sql(ix, instant, terms),
            'in_window', temporalsql._ranked_sql(ix, overlapping, terms))));
end
$$;
