-- Whether parameters chosen from the rows as they are now would at least halve the work of a query.
create or replace function temporalsql._drifted(ix temporalsql.indexes) returns boolean
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    -- A table with fewer rows is read in a moment under any layout.
    fewest_rows constant integer := 1000;
    -- Slots 8 times too wide or too narrow, or rows 16 times as long as the last class of them allows.
    slot_bits_off constant integer := 3;
    slot_levels_off constant integer := 4;
    -- Buckets 32 times too wide or too narrow.
    bucket_bits_off constant integer := 5;
    -- Of the unit's 15 digits, too few are left to tell bounds apart.
    unit_digits_off constant integer := 9;

    sample temporalsql._sample;
    fresh temporalsql.indexes;
begin
    if temporalsql._is_start_only(ix) or temporalsql._is_unchanged_since_build(ix) then
        return false;
    end if;

    sample := temporalsql._take_sample(ix);
    if coalesce(cardinality(sample.starts), 0) < fewest_rows then
        return false;
    end if;

    fresh := temporalsql._choose_slots(temporalsql._choose_layout(ix, sample), sample);
    return ((temporalsql._sorts_instants(ix)
            and temporalsql._rows_at_an_instant(ix, sample) > 4 * temporalsql._slots_pay_from())
        or (sample.table_rows > temporalsql._grown_rows()
            and (abs(ix.slot_bits - fresh.slot_bits) > slot_bits_off
                 or fresh.slot_bits + fresh.slot_levels > ix.slot_bits + ix.slot_levels + slot_levels_off))
        or temporalsql._instant_cost(ix, sample) > 2 * temporalsql._instant_cost(fresh, sample)
        or (abs(ix.count_bits - temporalsql._bucket_bits(sample)) > bucket_bits_off
            and sample.table_rows > temporalsql._grown_rows())
        or abs(log(ix.unit) - log(temporalsql._choose_unit(ix))) > unit_digits_off) is true;
end
$$;
