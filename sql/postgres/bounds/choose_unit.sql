-- The unit in which numeric and floating-point bounds are counted, so that they can be indexed as whole numbers.
create or replace function temporalsql._choose_unit(ix temporalsql.indexes) returns numeric
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    -- As many digits as a double holds. A bigint then has room for 9,000 times the sampled values.
    digits constant integer := 15;
    -- Without a sample: millionths, which is what timestamps have.
    default_exponent constant integer := -6;
    magnitude numeric;
begin
    if ix.bound_type not in ('numeric'::regtype, 'float8'::regtype) then
        return null;
    end if;

    -- The 90th percentile passes over sentinels. The limits keep the unit well within a double's range.
    execute temporalsql._render($sql$
        select percentile_disc(0.9) within group (order by x)
        from (select least(abs({start}), abs({end}))::numeric
              from {sample}
              limit $2) sampled (x)
        where x between 1e-200 and 1e200
        having count(*) >= $3$sql$,
        jsonb_build_object(
            'start', quote_ident(ix.start_column), 'end', quote_ident(ix.end_column),
            'sample', temporalsql._sample_source(ix.table_id)))
    into magnitude
    using temporalsql._sample_percent(ix.table_id), temporalsql._largest_sample(), temporalsql._smallest_sample();
    return ('1e' || coalesce(ceil(log(magnitude::float8)) - digits, default_exponent))::numeric;
end
$$;
