-- The continuous top-k as a sweep over rows that are given as for _sift. Gives each longest stretch in which one row
-- holds one rank, with the row's place among them. Functions of format 1 call this too.
create or replace function temporalsql._rank_stretches(firsts anycompatiblearray, stops anycompatiblearray, k bigint)
returns table (first anycompatible, stop anycompatible, rank integer, place integer)
language plpgsql immutable parallel safe set search_path = pg_catalog, pg_temp as $$
declare
    alive integer[] := '{}';
    holders integer[] := '{}';
    since firsts%type := '{}';
    changes integer[];
    n integer;
    at integer;
    -- The ranks above this one have not changed hands.
    highest integer;
begin
    for stop, changes in
        select v.point, array_agg(v.n)
        from unnest(firsts, stops) with ordinality r (f, s, n),
             lateral (values (r.f, r.n::integer), (r.s, -r.n::integer)) v (point, n)
        where r.f < r.s or (r.f is not null and r.s is null)
        group by v.point order by v.point
    loop
        highest := null;
        foreach n in array changes loop
            at := width_bucket(abs(n), alive);
            alive := case when n > 0 then alive[:at] || n else alive[:at - 1] end || alive[at + 1:];
            highest := least(highest, at + (n > 0)::integer);
        end loop;

        for r in highest .. least(k, greatest(cardinality(alive), cardinality(holders))) loop
            continue when holders[r] is not distinct from alive[r];
            if holders[r] is not null then
                first := since[r];
                rank := r;
                place := holders[r];
                return next;
            end if;
            holders[r] := alive[r];
            since[r] := stop;
        end loop;
    end loop;
end
$$;
