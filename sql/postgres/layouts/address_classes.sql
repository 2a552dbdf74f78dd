-- TIDE's classes for inet bounds. Their limits are sizes in bits (see _size), and together they hold every size.
-- Addresses lie in clusters of every scale, so they have no one density. Rows are instead taken to lie side by side
-- with others of their size, as deep as the sample shows them to overlap.

-- Each family has limits of its own, and they share the classes' numbers, so that neither pays for the other's probes.
-- The catalog holds 1000 times IPv6's limit plus IPv4's. Where one family has fewer classes, its further limits are 0.
create or replace function temporalsql._family_limits(ix temporalsql.indexes, family integer) returns bigint[]
language sql immutable
return array_remove(
    array(select case family when 4 then l % 1000 else l / 1000 end from unnest((ix).class_limits) l), 0);

-- For each family and each size from 0 on, the rows to expect, and how many of them hold at a usual address.
-- Without a sample, all sizes are alike.
create or replace function temporalsql._sizes(ix temporalsql.indexes)
returns table (family integer, counts float8[], depths float8[])
language plpgsql set search_path = pg_catalog, pg_temp set jit = off as $$
declare
    -- A small table is assumed to grow, but no more than this many times.
    most_growth constant integer := 100;
    -- Rows that do not overlap count this deep, times their share: a probe reads up to twice its class's limit.
    least_depth constant integer := 2;
begin
    -- A row meets all those of its own page in the sample, and only the sampled share of the others.
    return query execute temporalsql._render($sql$
        with sampled (family, size, page, s, e) as materialized (
            select family({start}), temporalsql_writes._size({start}, {end}), (ctid::text::point)[0], {start}, {end}
            from {sample}
            where {start} <= {end} and inet_same_family({start}, {end})
            limit $2),
        swept as (
            select family, size, edge.step,
                   sum(edge.step) over (partition by size order by edge.at, edge.step rows unbounded preceding) as met,
                   sum(edge.step) over (partition by size, page order by edge.at, edge.step rows unbounded preceding)
                       as met_in_page
            from sampled, lateral (values (s, 1), (e, -1)) edge (at, step)),
        counted (family, size, n, overlap) as (
            select family, size, count(*)::float8, avg(greatest(met_in_page - 1, 0) + (met - met_in_page) * 100 / $1)
            from swept
            where step = 1
            group by family, size),
        total (n, rows) as (select count(*), count(*) * 100 / $1 from sampled)
        select family,
               array_agg(case when total.n < $3 then 'infinity'
                              else coalesce(x.n, 0) / total.n * greatest(rows, least($4 * rows, $5)) end order by size),
               array_agg(case when total.n < $3 then $6 / bits
                              else coalesce($6 * x.n / of_family + greatest(overlap, 0), 0) end order by size)
        from total, (select f.family, f.bits, size, n, overlap, sum(n) over (partition by f.family) as of_family
                     from (values (4, 32), (6, 128)) f (family, bits)
                     cross join generate_series(0, f.bits - 1) size
                     left join counted using (family, size)) x
        group by family$sql$,
        temporalsql._terms(ix) || jsonb_build_object('sample', temporalsql._sample_source(ix.table_id)))
    using temporalsql._sample_percent(ix.table_id), temporalsql._largest_sample(), temporalsql._smallest_sample(),
        most_growth, temporalsql._grown_rows(), least_depth::float8;
end
$$;

-- The entries that an instant is expected to read in the class of the sizes from floor to just under top.
create or replace function temporalsql._size_class_cost(counts float8[], depths float8[], floor bigint, top bigint)
returns float8
language plpgsql immutable set search_path = pg_catalog, pg_temp as $$
declare
    cost float8 := temporalsql._probe_cost();
begin
    for size in floor .. top - 1 loop
        cost := cost + least(counts[size + 1], depths[size + 1] * 2 ^ (top - size));
    end loop;
    return cost;
end
$$;

-- One family's cheapest limits, by dynamic programming.
create or replace function temporalsql._size_limits(counts float8[], depths float8[]) returns bigint[]
language plpgsql immutable set search_path = pg_catalog, pg_temp as $$
declare
    -- Room for drift: sizes that the sample lacks get classes this wide.
    widest constant integer := 32;
    best float8[] := '[0:0]={0}';
    cut integer[];
    cost float8;
    limits bigint[] := '{}';
    last integer := cardinality(counts);
begin
    for top in 1 .. last loop
        for floor in greatest(top - widest, 0) .. top - 1 loop
            cost := best[floor] + temporalsql._size_class_cost(counts, depths, floor, top);
            if best[top] is null or cost <= best[top] then
                best[top] := cost;
                cut[top] := floor;
            end if;
        end loop;
    end loop;

    while last > 0 loop
        limits := last::bigint || limits;
        last := cut[last];
    end loop;
    return limits;
end
$$;

-- The class limits that suit a table's rows as they are now.
create or replace function temporalsql._address_limits(ix temporalsql.indexes) returns bigint[]
language sql
return array(
    select sum(c.top * case f.family when 4 then 1 else 1000 end)::bigint
    from temporalsql._sizes(ix) f,
         unnest(temporalsql._size_limits(f.counts, f.depths)) with ordinality c (top, place)
    group by c.place
    order by c.place);

-- What an instant of each family costs together. Null for the RI-tree, which has no parameters to compare.
create or replace function temporalsql._address_cost(ix temporalsql.indexes) returns float8
language sql
return (
    select sum(temporalsql._size_class_cost(f.counts, f.depths, coalesce(limits[c.place - 1], 0), c.top))
    from temporalsql._sizes(ix) f, temporalsql._family_limits(ix, f.family) limits,
         unnest(limits) with ordinality c (top, place));
