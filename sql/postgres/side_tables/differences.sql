-- How many buckets of the count summary differ from what the table calls for.
create or replace function temporalsql._side_differences(ix temporalsql.indexes)
returns table (part text, differences bigint)
language plpgsql stable set search_path = pg_catalog, pg_temp set jit = off set work_mem = '64MB' as $$
begin
    return query execute temporalsql._render($sql$
        select 'count summary', count(*) from (
            select from ({buckets} union all select bucket, -starts, -ends from {counts}) c
            group by bucket
            having sum(starts) <> 0 or sum(ends) <> 0) d$sql$,
        temporalsql._terms(ix)
            || jsonb_build_object('buckets', temporalsql._buckets_sql(temporalsql._images_sql(ix))));
end
$$;
