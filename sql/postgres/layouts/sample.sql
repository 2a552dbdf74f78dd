-- Reads the bounds from about 300 pages, however large the table is.
create or replace function temporalsql._take_sample(ix temporalsql.indexes) returns temporalsql._sample
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    result temporalsql._sample;
begin
    execute temporalsql._render($sql$
        select array_agg(coalesce(temporalsql._ordinal(r.s), -9223372036854775808)),
               array_agg(coalesce(temporalsql._ordinal(r.e), 9223372036854775807)),
               count(*) * 100 / $1
        from (select {start_key}, {end_key}
              from {sample}
              where {present}
              limit $2) r (s, e)$sql$,
        temporalsql._terms(ix) || jsonb_build_object('sample', temporalsql._sample_source(ix.table_id)))
    into result.starts, result.ends, result.table_rows
    using temporalsql._sample_percent(ix.table_id), temporalsql._largest_sample();

    -- Twice the quartile range, of the bound that is less spread: sentinels widen or flatten only one of them.
    select greatest(1, 2 * least(nullif(s[2] - s[1], 0), nullif(e[2] - e[1], 0))) into result.span
    from (select percentile_disc('{0.25,0.75}'::float8[]) within group (order by r.s::float8),
                 percentile_disc('{0.25,0.75}'::float8[]) within group (order by r.e::float8)
          from unnest(result.starts, result.ends) r (s, e)) quartiles (s, e);
    return result;
end
$$;
