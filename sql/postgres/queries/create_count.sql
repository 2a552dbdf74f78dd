-- Generates _count. Nothing can be pushed into a count, so it gains more from PL/pgSQL's cached plan than from
-- inlining.
--
-- With a summary it is the rows that have started by the window's end, less those that had ended by its start, plus
-- those subtracted wrongly, which are reversed or empty. Whole buckets come from the summary, and the two edges from
-- B-trees.
create or replace function temporalsql._create_count(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    -- Up to this many entries are counted one by one sooner than the summary's five scans get going.
    few_rows constant integer := 1000;
    w constant temporalsql._window := temporalsql._overlap(ix, '$1', '$2');
    terms jsonb := temporalsql._terms(ix, w) || jsonb_build_object(
        'probe', temporalsql._probe_sql(ix, '1', w),
        'reversed_rows', temporalsql._reversed_rows_sql(ix, '1', w.source, temporalsql._render(
            '{present} and not {start} {before} $2 and not {end} {after} $1', temporalsql._terms(ix, w))),
        'few_rows', few_rows,
        'by_summary', '');
    traits text := 'returns bigint language plpgsql stable set jit = off';

    by_summary constant text := $body$
    here.first_bucket := temporalsql._ordinal({from_key}) >> {count_bits};
    here.last_bucket := temporalsql._ordinal({to_key}) >> {count_bits};
    if here.last_bucket <= here.first_bucket + 1 then
        here.few := (select pg_catalog.count(*) from ({probe} limit {few_rows}) c);
        if here.few < {few_rows} then
            return here.few;
        end if;
    end if;

    -- TRUNCATE locks the table and then the side tables, so a reader must too.
    perform from {rows} limit 0;
    if ($1 > $2) is not true and {ready}({generation}) is not null then
        return (select coalesce(pg_catalog.sum(
                           case when (c.bucket < here.last_bucket) is not false then c.starts else 0 end
                           - case when c.bucket < here.first_bucket then c.ends else 0 end), 0)
                from {counts} c)
            + (select pg_catalog.count(*) from {rows} t
               where {present}
                 and {start_key} between temporalsql._from_ordinal(here.last_bucket << {count_bits}, {to_key})
                                     and {to_key}
                 and {start} {before} $2)
            - (select pg_catalog.count(*) from {rows} t
               where {present}
                 and {end_key} between temporalsql._from_ordinal(here.first_bucket << {count_bits}, {from_key})
                                   and {from_key}
                 and not {end} {after} $1)
            + (select pg_catalog.count(*) from ({reversed_rows}) r)
            + (select pg_catalog.count(*) from {rows} t
               where {present} and $1 = $2 and not $1 {before} $2
                 and {end_key} = {from_key} and {end} = $1 and {start} = $1);
    end if;$body$;
begin
    if ix.count_bits is not null then
        terms := terms || jsonb_build_object('by_summary', temporalsql._render(by_summary, terms));
        traits := traits
            || ' set plan_cache_mode = force_generic_plan set enable_bitmapscan = off set enable_seqscan = off';
    end if;

    perform temporalsql._create_function(ix, '_count', temporalsql._render('"from" {argument}, "to" {argument}', terms),
        traits, temporalsql._render($body$#variable_conflict use_column
<<here>> declare
    first_bucket bigint;
    last_bucket bigint;
    few bigint;
begin{by_summary}
    return (select pg_catalog.count(*) from ({probe}) c);
end$body$, terms));
end
$$;
