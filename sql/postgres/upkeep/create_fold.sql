-- Generates _fold, the upkeep of the count summary: it sums the rows of each bucket. Callers pass over each other's
-- buckets, so none waits. Its argument is of format 1, and is not used.
create or replace function temporalsql._create_fold(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    perform temporalsql._create_function(ix, '_fold', 'most bigint',
        'returns void set enable_hashjoin = off set enable_mergejoin = off ' || temporalsql._side_settings(),
        temporalsql._render($body$
begin
    if exists (select from temporalsql.indexes i where (i.schema_name, i.name) = {this_index} and not i.unfilled) then
        perform set_config('temporalsql.upkeep', 'on', true);
        with parts as (
            delete from {counts} where ctid = any (array(
                select ctid from {counts}
                where bucket = any (array(select bucket from {counts} group by bucket having count(*) > 1))
                for update skip locked))
            returning *)
        insert into {counts}
        select bucket, sum(starts), sum(ends) from parts
        group by bucket
        having sum(starts) <> 0 or sum(ends) <> 0;
        perform set_config('temporalsql.upkeep', '', true);
    end if;
end
$body$, temporalsql._terms(ix) || jsonb_build_object('this_index', format('(%L, %L)', ix.schema_name, ix.name))));
end
$$;
