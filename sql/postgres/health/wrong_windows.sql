-- How many windows were tried against the plain predicate, and how many gave other rows. All of time shows that the
-- B-trees hold each row once; the periods of eight random rows try narrow probes.
create or replace function temporalsql._wrong_windows(ix temporalsql.indexes, out tried bigint, out wrong bigint)
language plpgsql stable set search_path = pg_catalog, pg_temp set jit = off as $$
declare
    w temporalsql._window := temporalsql._overlap(ix, 'w.temporalsql_from', 'w.temporalsql_to');
    answer text := format('%s(%s, %s)', temporalsql._object(ix, '_overlapping'), w."from", w."to");
    terms jsonb;
begin
    if temporalsql._is_start_only(ix) then
        -- A row ends at the next start of its key.
        terms := jsonb_build_object(
            'table', ix.table_id, 'argument', temporalsql._argument_type(ix), 'present', 'true',
            'from', w."from", 'to', w."to", 'before', w.start_test, 'after', w.end_test,
            'start', quote_ident(ix.start_column),
            'end', format(
                'first_value(%1$I) over (%2$s order by %1$I nulls first groups between 1 following and 1 following)',
                ix.start_column,
                (select 'partition by ' || string_agg(quote_ident(c), ', ') from unnest(ix.partition_by) c)));
    else
        terms := temporalsql._terms(ix, w);
    end if;

    if not ix.functions then
        w.source := ix.table_id;
        answer := format('(%s)', case
            when temporalsql._is_start_only(ix) then temporalsql._get_start_only_window_sql(
                temporalsql._get_start_only_terms(ix), w."from", w."to", w.start_test, null)
            else temporalsql._probe_sql(ix, 't.*', w) end);
    end if;

    execute temporalsql._render($sql$
        with windows (temporalsql_n, temporalsql_from, temporalsql_to) as materialized (
            select 0::bigint, null::{argument}, null::{argument}
            union all
            select row_number() over (), r.*
            from (select {start}, {end} from {table} t where {present} order by random() limit 8) r),
        expected as (
            select w.temporalsql_n, count(*) as found, sum(t.hash) as hash
            from (select {start} as s, {end} as e, hashtextextended((t.*)::text, 0) as hash
                  from {table} t
                  where {present}
                  offset 0) t
            join windows w on coalesce(t.s {before} {to}, true) and coalesce(t.e {after} {from}, true)
            group by w.temporalsql_n)
        select count(*), count(*) filter (where (coalesce(x.found, 0), x.hash) is distinct from (a.found, a.hash))
        from windows w
        left join expected x on x.temporalsql_n = w.temporalsql_n,
        lateral (select count(*) as found, sum(hashtextextended((t.*)::text, 0)) as hash from {answer} t) a$sql$,
        terms || jsonb_build_object('answer', answer))
    into tried, wrong;
exception when undefined_function or undefined_table or undefined_column then
    -- The function was dropped or replaced.
    tried := 1;
    wrong := 1;
end
$$;
