-- The B-tree entries that an instant is expected to read under an index's layout and parameters.
-- The instant is drawn from _middle_half. A row is read when the instant falls in the stretch that its tree cannot
-- rule out.
create or replace function temporalsql._instant_cost(ix temporalsql.indexes, sample temporalsql._sample) returns float8
language plpgsql stable set search_path = pg_catalog, pg_temp set jit = off as $$
declare
    middle constant float8[] := temporalsql._middle_half(ix, sample);
    probes float8;
    stretch float8;
    matches float8 := 0;
begin
    if temporalsql._has_addresses(ix) then
        return temporalsql._address_cost(ix);
    end if;

    if ix.layout = 'ritree' then
        -- One for each level, one for the leaf, and two for the range of nodes in use.
        probes := 3 + greatest(0, ln(sample.span) / ln(2) - ix.leaf_bits);
        stretch := 2 ^ ix.leaf_bits;
        matches := temporalsql._rows_at_an_instant(ix, sample);
    else
        -- One for each class, and one for each run of _open.
        probes := cardinality(ix.class_limits) + 2;
        select avg(greatest(0, least(read.until, middle[2]) - greatest(read.since, middle[1]))) into stretch
        from (select r.s::float8, r.e::float8,
                     case when r.e <> all (ix.sentinel_ends)
                          then (limits)[1 + width_bucket(r.e::float8 - r.s::float8, limits)] end
              from unnest(sample.starts, sample.ends) r (s, e), cast(ix.class_limits as float8[]) limits
              offset 0) classed (s, e, reach),
             lateral (select case when reach is not null then e - reach when s >= ix.earliest then s end,
                             case when reach is not null or s < ix.earliest then e end) read (since, until);
    end if;
    return temporalsql._probe_cost() * probes + matches + sample.table_rows / (middle[2] - middle[1]) * stretch;
end
$$;
