-- Fills in the layout, its parameters and the reason. Parameters affect speed only, never answers.
create or replace function temporalsql._choose_layout(ix temporalsql.indexes, sample temporalsql._sample)
returns temporalsql.indexes
language plpgsql stable set search_path = pg_catalog, pg_temp set jit = off as $$
declare
    -- An end is a sentinel if one row in 200 has it, and too many for chance. Each one lengthens TIDE's expression.
    sentinel_share constant numeric := 0.005;
    sentinel_rows constant integer := 5;
    most_sentinels constant integer := 3;
    -- Rows this many spans before the sampled ones are not back-dated, but stand for "since ever".
    spans_before constant integer := 4;
    -- Reading a leaf's rows in vain costs less than the probe that a further level would add.
    rows_in_a_leaf constant integer := 32;
    -- The RI-tree writes two entries a row where TIDE writes one, so it must read a third less.
    ritree_handicap constant numeric := 1.5;

    sampled constant integer := coalesce(cardinality(sample.starts), 0);
    measurable constant boolean := sampled >= temporalsql._smallest_sample();
    guessed constant record := temporalsql._kind(ix.bound_type);
    leaf_width constant float8 := rows_in_a_leaf * sample.span / greatest(sample.table_rows, temporalsql._grown_rows());
    latest_start float8;
    first_end float8;
    tide_cost float8;
    ritree_cost float8;
begin
    select percentile_disc(0.99) within group (order by r.s), percentile_disc(0.01) within group (order by r.e)
    into latest_start, first_end
    from unnest(sample.starts, sample.ends) r (s, e);

    -- An end that many rows share, far beyond the starts, stands for "still open".
    ix.sentinel_ends := array(
        select e from unnest(sample.ends) e
        where e > latest_start + sample.span and e < 9223372036854775807
        group by e having count(*) >= greatest(sentinel_rows, sampled * sentinel_share)
        order by count(*) desc, e limit most_sentinels);

    -- The limits here and on leaf_bits keep results within a bigint.
    ix.earliest := case
        when measurable
            then least(greatest(least(first_end, latest_start) - spans_before * sample.span, -9.2e18), 9.2e18)
        else guessed.earliest end;

    ix.class_limits := temporalsql._class_limits(ix, sample);
    ix.leaf_bits := case
        when measurable then least(56, greatest(1, ln(leaf_width) / ln(2)))
        else guessed.leaf_bits end;

    -- The ordinals of addresses are too coarse to go by.
    if temporalsql._has_addresses(ix) then
        ix.sentinel_ends := '{}';
        ix.earliest := guessed.earliest;
        ix.leaf_bits := guessed.leaf_bits;
    end if;

    if ix.layout <> 'auto' then
        ix.layout_reason := 'asked for by name';
    elsif ix.sharded then
        ix.layout := 'tide';
        ix.layout_reason := 'only TIDE''s probes can be sent to foreign partitions';
    elsif temporalsql._has_addresses(ix) then
        ix.layout := 'tide';
        ix.layout_reason := 'the RI-tree takes a probe for each bit of an address, and TIDE one for each class';
    elsif not measurable then
        ix.layout := 'tide';
        ix.layout_reason := format(
            '%s rows are too few to measure, and TIDE writes one B-tree entry a row where the RI-tree writes two',
            sampled);
    else
        ix.layout := 'ritree';
        ritree_cost := temporalsql._instant_cost(ix, sample);
        ix.layout := 'tide';
        tide_cost := temporalsql._instant_cost(ix, sample);
        ix.layout := case when tide_cost > ritree_handicap * ritree_cost then 'ritree' else 'tide' end;
        ix.layout_reason := format(
            'on a sample of %s rows an instant costs about %s entry reads with TIDE and %s with the RI-tree, '
            'which writes twice as much and so must read a third less',
            sampled, round(tide_cost), round(ritree_cost));
    end if;

    if ix.layout = 'tide' then
        ix.leaf_bits := null;
    else
        ix.class_limits := null;
        ix.sentinel_ends := null;
        ix.earliest := null;
    end if;
    return ix;
end
$$;
