-- Chooses TIDE's duration classes, as ascending exclusive limits.
--
-- A query probes each class and reads, beyond its answer, the rows that end within the class limit
-- of the window but start after it. More classes mean more probes and fewer such rows; dynamic
-- programming over half-octave buckets finds the cheapest cut. Floating point is safe here, since
-- any limits give right answers.
create or replace function temporalsql._class_limits(ix temporalsql.indexes, sample temporalsql._sample)
returns bigint[]
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    -- A further class must save this share of an instant's answer, or else it only lengthens the SQL.
    worthwhile_share constant float8 := 0.02;
    -- Room for drift: one spare class, for rows up to this many times the longest seen.
    spare_step constant integer := 256;
    -- A small table is assumed to grow, but no more than this many times.
    most_growth constant integer := 100;

    key_type constant regtype := (temporalsql._bounds_of(ix)).key_type;
    kind constant record := temporalsql._kind(key_type);
    calendar constant boolean := kind.argument <> 'bigint'::regtype;
    -- The longest duration worth a class without evidence.
    ceiling constant float8 := kind.longest;
    -- Sampled rows longer than this are left to _open. The second limit keeps a bound plus a duration in its type.
    overlong constant float8 := least(
        case when calendar then greatest(ceiling, 4 * sample.span) else 1024 * sample.span end,
        case when key_type = 'date'::regtype then 2 ^ 24 else 2 ^ 60 end);
    expected_rows constant float8 :=
        greatest(sample.table_rows, least(most_growth * sample.table_rows, temporalsql._grown_rows()));
    expected_span constant float8 := sample.span * expected_rows / nullif(sample.table_rows, 0);
    density constant float8 := expected_rows / cardinality(sample.starts) / sample.span;
    tops float8[];
    counts float8[];
    usable float8;
    probe_cost float8;
    best float8[] := '[0:0]={0}';
    cut integer[];
    held float8;
    cost float8;
    chosen float8[] := '{}';
    reach float8;
    top float8;
    last integer;
begin
    if temporalsql._has_addresses(ix) then
        return temporalsql._address_limits(ix);
    end if;

    select array_agg(bucket_top order by bucket_top), array_agg(n order by bucket_top), sum(n),
           greatest(temporalsql._probe_cost(), worthwhile_share * density * sum(n * least(bucket_top, sample.span)))
    into tops, counts, usable, probe_cost
    from (select ceil(2 ^ (ceil(2 * ln(duration + 1) / ln(2)) / 2)), count(*)
          from unnest(sample.starts, sample.ends) r (s, e), greatest(r.e::float8 - r.s::float8, 0) duration
          where r.e <> all (ix.sentinel_ends) and duration < overlong
          group by 1) buckets (bucket_top, n);

    -- Without a sample, even steps up to the ceiling.
    if coalesce(usable, 0) < temporalsql._smallest_sample() then
        reach := kind.shortest;
        while reach < ceiling loop
            chosen := chosen || reach;
            reach := reach * case when key_type = 'bigint'::regtype then 16 else 8 end;
        end loop;
        return chosen || ceiling;
    end if;

    for j in 1 .. cardinality(tops) loop
        held := 0;
        for i in reverse j .. 1 loop
            held := held + counts[i];
            cost := best[i - 1] + probe_cost + density * held * tops[j];
            if best[j] is null or cost < best[j] then
                best[j] := cost;
                cut[j] := i - 1;
            end if;
        end loop;
    end loop;

    last := cardinality(tops);
    while last > 0 loop
        chosen := tops[last] || chosen;
        last := cut[last];
    end loop;

    -- The spare costs every query a probe. Rows longer than the span need none: they are in most answers anyway.
    top := tops[cardinality(tops)];
    reach := least(ceiling, spare_step * top);
    return case when top < expected_span and reach > 2 * top then chosen || reach else chosen end;
end
$$;
