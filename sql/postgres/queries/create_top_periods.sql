-- Generates _top_periods, the continuous top-k. It asks for the window's heaviest rows. Wherever they fill all k ranks,
-- no lighter row can hold one, so it asks for more only around the stretches left unfilled, keeps the rows that meet
-- one, and so on within those. The ranks are then worked out from all the rows kept.
create or replace function temporalsql._create_top_periods(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    -- A rank changes hands a few times in most windows. Among short rows it does so all the time, and one sort finds
    -- as many rows as memory holds with ease for the price of a few.
    first_round constant text :=
        case when temporalsql._sorts_instants(ix) then '100000' else '16' end || ' + 4 * least($4, 1e9)';
    -- The stretches that an answer leaves unfilled share eight times its rows, so that where all rows are needed, the
    -- earlier answers add only a seventh.
    growth constant integer := 8;
    -- Half the growth, so that each group of stretches is asked for at least twice the rows, and the rounds stay few.
    most_groups constant integer := 4;

    arguments constant text := 'window_from {argument}, window_to {argument}, type {type}, k bigint';
    traits constant text := 'returns table ("from" {argument}, "to" {argument}, rank integer{key_results}, '
        'weight {weight_type}) language plpgsql stable set jit = off set plan_cache_mode = force_generic_plan';
    unavailable constant text := 'begin perform {obstacle}; end';
    body constant text := $body$#variable_conflict use_column
<<here>> declare
    -- The questions: each a number of rows, and the edges of some stretches, which lie in edges from its place on.
    wanted bigint[] := array[case when $4 > 0 then {first_round} else $4 end];
    edges {argument}[] := array[{window_first}];
    places integer[] := array[1, 2];
    asked integer := 0;
    stretches {argument}[];
    answer {source}[];
    firsts {argument}[];
    stops {argument}[];
    kept integer[];
    -- The rows kept from all the answers, and the question that each came from.
    held {source}[];
    held_by integer[];
    unfilled integer;
    groups integer;
begin
    while here.asked < pg_catalog.cardinality(here.wanted) loop
        here.asked := here.asked + 1;
        here.stretches := here.edges[here.places[here.asked] : here.places[here.asked + 1] - 1];
        select pg_catalog.array_agg(t.*), {extents}
        into here.answer, here.firsts, here.stops
        from {ranked}(case when here.asked = 1 then $1 else here.stretches[1] end,
            coalesce(here.stretches[(pg_catalog.cardinality(here.stretches) + 1) / 2 * 2], $2),
            $3::{ranked_type}, here.wanted[here.asked], false) t;
        continue when here.answer is null or ({window_holds}) is not true;

        select s.edges, s.kept into here.stretches, here.kept
        from temporalsql._sift(here.firsts, here.stops, $4, here.stretches) s;
        here.held := here.held || array(select here.answer[p.place] from pg_catalog.unnest(here.kept) p (place));
        here.held_by := here.held_by || pg_catalog.array_fill(here.asked, array[pg_catalog.cardinality(here.kept)]);
        continue when pg_catalog.cardinality(here.answer) < here.wanted[here.asked];

        here.unfilled := (pg_catalog.cardinality(here.stretches) + 1) / 2;
        here.groups := least(here.unfilled, {most_groups});
        for g in 1 .. here.groups loop
            here.wanted := here.wanted || {growth} * here.wanted[here.asked] / here.groups;
            here.edges := here.edges
                || here.stretches[(g - 1) * here.unfilled / here.groups * 2 + 1 : g * here.unfilled / here.groups * 2];
            here.places := here.places || pg_catalog.cardinality(here.edges) + 1;
        end loop;
    end loop;

    -- Answers share rows. A table with no key may also hold equal rows, which count as often as one answer has them.
    if here.asked > 1 then
        here.held := array(
            select distinct on (x.standing, x.copy) here.held[x.place]
            from (select g.temporalsql_place as place,
                         pg_catalog.dense_rank() over (order by {row_order}) as standing,
                         pg_catalog.row_number() over answer - pg_catalog.rank() over answer as copy
                  from pg_catalog.generate_subscripts(here.held, 1) g (temporalsql_place),
                       lateral (select (here.held[g.temporalsql_place]).* offset 0) t
                  window answer as (partition by here.held_by[g.temporalsql_place] order by {row_order})) x
            order by x.standing, x.copy);
    end if;

    select {extents} into here.firsts, here.stops from pg_catalog.unnest(here.held) t;
    return query
    select {shown_from}, {shown_to}, x.rank{key_values}, t.{weight}::{weight_type}
    from temporalsql._rank_stretches(here.firsts, here.stops, $4) x, lateral (select (here.held[x.place]).* offset 0) t
    order by x.first, x.rank;
end$body$;
    extents constant text := $sql$pg_catalog.array_agg(case when {row_holds} then {row_first} end),
               pg_catalog.array_agg({row_stop})$sql$;
    terms jsonb := temporalsql._period_terms(ix, 'x.first', 'x.stop');
    type regtype;
begin
    if ix.weight_column is null then
        perform temporalsql._create_unavailable(ix, '_top_periods',
            temporalsql._render(arguments, terms || '{"type": "anycompatible"}'), 'weight_column');
        return;
    end if;

    select terms || jsonb_build_object(
        'key_results', coalesce(string_agg(format(', %s %s', k.result, k.type), '' order by k.place), ''),
        'key_values', coalesce(string_agg(format(', t.%I::%s', k.name, k.type), '' order by k.place), ''),
        'weight', quote_ident(ix.weight_column),
        'weight_type', temporalsql._column_type(ix.table_id, ix.weight_column),
        'first_round', first_round,
        'row_order', concat_ws(', ', (temporalsql._ranking(ix)).row_order, terms ->> 'start', terms ->> 'end'),
        'extents', temporalsql._render(extents, terms),
        'growth', growth,
        'most_groups', most_groups)
    into terms
    from (select c.place, c.name, format_type(c.type, -1) as type,
                 case when count(*) over () = 1 then 'key' else 'key' || c.place end as result
          from temporalsql._key_columns(ix.table_id) c) k;

    -- Its result changes with the key, which CREATE OR REPLACE would refuse.
    if exists (select from pg_proc f
               where f.proname = (ix.name || '_top_periods')::name
                 and obj_description(f.oid, 'pg_proc') = 'TemporalSql ' || ix.name
                 and strpos(pg_get_function_result(f.oid), (terms ->> 'key_results') || ', weight ') = 0)
    then
        perform temporalsql._drop_owned(ix, '{_top_periods}');
    end if;

    foreach type in array temporalsql._type_arguments(ix) loop
        terms := terms || jsonb_build_object('type', type, 'ranked_type', temporalsql._ranked_type(type));
        perform temporalsql._create_function(ix, '_top_periods',
            temporalsql._render(arguments, terms), temporalsql._render(traits, terms),
            temporalsql._render(case when terms ? 'obstacle' then unavailable else body end, terms));
    end loop;
end
$$;
