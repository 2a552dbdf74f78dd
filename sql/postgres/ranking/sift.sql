-- Which rows may hold one of k ranks somewhere in some stretches, and the parts of those that they leave unfilled.
-- Row n, in rank order, holds from firsts[n] until before stops[n], where a null stop is the end and a null first is
-- never. Stretches are given by their edges in rising order: the first instant of each, and its stop if it has one.
--
-- Where heavier rows fill all the ranks, a row holds none. So the rows are taken in growing batches, and each batch is
-- held against what the ones before have left unfilled.
create or replace function temporalsql._sift(
    firsts anyarray, stops anyarray, k bigint, inout edges anyarray, out kept integer[])
language plpgsql immutable parallel safe
set search_path = pg_catalog, pg_temp set plan_cache_mode = force_generic_plan as $$
declare
    -- A smaller batch costs more to start than it can save.
    first_batch constant integer := 64;
    growth constant integer := 3;
    done integer := 0;
    upto integer;
begin
    kept := '{}';
    while done < cardinality(firsts) and cardinality(edges) > 0 loop
        upto := least(cardinality(firsts), greatest(first_batch, growth * done::bigint));
        with meeting as materialized (
            select r.f, r.s, r.n::integer
            from unnest(firsts[:upto], stops[:upto]) with ordinality r (f, s, n)
            where width_bucket(r.f, edges) % 2 = 1
               or width_bucket(r.f, edges) < coalesce(width_bucket(r.s, edges), cardinality(edges))),
        steps as (
            select v.at, sum(sum(v.change)) over (order by v.at) < k and width_bucket(v.at, edges) % 2 = 1 as unfilled
            from (select m.f, 1 from meeting m
                  union all
                  select m.s, -1 from meeting m where m.s is not null
                  union all
                  select unnest(edges), 0) v (at, change)
            group by v.at)
        select kept || array(select m.n from meeting m where m.n > done),
               array(select s.at
                     from (select s.*, lag(s.unfilled, 1, false) over (order by s.at) as was_unfilled from steps s) s
                     where s.unfilled <> s.was_unfilled
                     order by s.at)
        into kept, edges;
        done := upto;
    end loop;
end
$$;
