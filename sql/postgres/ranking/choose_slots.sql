-- Fills in the parameters of the slot trees, if the index may have them and its rows need them: a slot is 2^slot_bits
-- ordinals, and rows are told apart by length up to 2^slot_levels slots. Short rows get the _typed B-tree instead.
create or replace function temporalsql._choose_slots(ix temporalsql.indexes, sample temporalsql._sample)
returns temporalsql.indexes
language plpgsql stable set search_path = pg_catalog, pg_temp set jit = off as $$
declare
    -- With fewer starts in a slot, descending to its lists would cost more than passing over their entries.
    fewest_starts constant integer := 8000;
    -- Numbers of slots must fit a bigint.
    most_bits constant integer := 60;
    -- Without a sample: for timestamps, rows of up to a year.
    guessed_levels constant integer := 12;
    -- The first class of _typed is as long as this many rows take to start, and each next one 2^4 times as long.
    starts_in_a_class constant integer := 256;
    class_bits constant integer := 4;
    crowd float8;
    longest_bits integer;
    first_bits integer;
begin
    ix.slot_bits := null;
    ix.slot_levels := null;
    ix.typed_limits := null;
    if not temporalsql._may_have_slots(ix) then
        return ix;
    elsif coalesce(cardinality(sample.starts), 0) < temporalsql._smallest_sample() then
        ix.slot_bits := (temporalsql._kind(ix.bound_type)).slot_bits;
        ix.slot_levels := guessed_levels;
        return ix;
    end if;

    crowd := temporalsql._rows_at_an_instant(ix, sample);
    select least(most_bits, ceil(ln(greatest(1, max(least(r.e::float8 - r.s::float8, sample.span)))) / ln(2)))
    into longest_bits
    from unnest(sample.starts, sample.ends) r (s, e);

    -- A small table says too little of its future, and its slot trees are small too.
    if (sample.table_rows > temporalsql._grown_rows() and crowd < temporalsql._slots_pay_from()) is not true then
        -- As many rows start in a slot as hold at an instant, so most rows last a few slots at most.
        ix.slot_bits := least(most_bits, greatest(2,
            ln(sample.span * greatest(crowd, fewest_starts) / temporalsql._side_rows(sample)) / ln(2)));
        ix.slot_levels := least(most_bits - ix.slot_bits, greatest(2, longest_bits - ix.slot_bits));
    elsif ix.type_column is not null and not temporalsql._has_addresses(ix) then
        first_bits := greatest(2, ln(sample.span * starts_in_a_class / sample.table_rows) / ln(2));
        ix.typed_limits := array(
            select 1::bigint << bits - 2
            from generate_series(first_bits, greatest(first_bits, longest_bits + class_bits - 1), class_bits) bits);
    end if;
    return ix;
end
$$;
