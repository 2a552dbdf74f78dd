-- The first and the last ordinal of the middle half of the sampled starts, from which a usual instant is drawn.
-- It has a width that a double can tell from none.
create or replace function temporalsql._middle_half(ix temporalsql.indexes, sample temporalsql._sample)
returns float8[]
language sql immutable
return (
    select array[q[1], greatest(q[2], q[1] + greatest(1, abs(q[1]) / 1e12))]
    from (select percentile_disc('{0.25,0.75}'::float8[]) within group (order by s::float8)
          from unnest((sample).starts) s where s >= coalesce((ix).earliest, -9223372036854775807)) quartiles (q));

-- How many rows hold at such an instant, on average.
create or replace function temporalsql._rows_at_an_instant(ix temporalsql.indexes, sample temporalsql._sample)
returns float8
language sql immutable
return (
    select (sample).table_rows * avg(greatest(0, least(r.e, middle[2]) - greatest(r.s, middle[1])))
           / (middle[2] - middle[1])
    from temporalsql._middle_half(ix, sample) middle, unnest((sample).starts, (sample).ends) r (s, e)
    group by middle);
