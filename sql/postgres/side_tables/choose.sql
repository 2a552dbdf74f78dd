-- A table is taken to have at least this many rows when its buckets and slots are laid out, since a small one may grow.
create or replace function temporalsql._side_rows(sample temporalsql._sample) returns float8
language sql immutable
return greatest((sample).table_rows, 1e4);

-- The width of a bucket of the count summary, in bits. About as many buckets as rows in one balances the sum over
-- the buckets against the two edges.
create or replace function temporalsql._bucket_bits(sample temporalsql._sample) returns float8
language sql immutable
return ln((sample).span / sqrt(temporalsql._side_rows(sample))) / ln(2);

-- Fills in the parameters of the count summary, if an index asks for one.
create or replace function temporalsql._choose_side_tables(ix temporalsql.indexes, sample temporalsql._sample)
returns temporalsql.indexes
language plpgsql stable set search_path = pg_catalog, pg_temp set jit = off as $$
declare
    -- Numbers of buckets must fit a bigint.
    most_bits constant integer := 60;

    obstacle constant text := temporalsql._side_obstacle(ix.table_id);
    measurable constant boolean := coalesce(cardinality(sample.starts), 0) >= temporalsql._smallest_sample();
    guessed constant record := temporalsql._kind(ix.bound_type);
begin
    ix.count_bits := null;
    if ix.count_summary then
        if not ix.functions then
            perform temporalsql._fail('invalid_parameter_value',
                'a count summary is kept and read by generated functions, which functions => false leaves out',
                'Leave out either count_summary or functions => false.');
        elsif obstacle is not null then
            perform temporalsql._fail('feature_not_supported',
                format('table %s %s, so no count summary can follow it', ix.table_id, obstacle),
                'Create the index without count_summary.');
        end if;
        ix.count_bits := case
            when measurable then least(most_bits, greatest(1, temporalsql._bucket_bits(sample)))
            else guessed.count_bits end;
    end if;
    return ix;
end
$$;
