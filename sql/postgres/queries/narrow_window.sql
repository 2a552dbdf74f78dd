-- The median length of a row in ordinals, if rows are so long that a plain B-tree may serve overlaps and overlapped_by
-- better than the layout; else null. Of the rows that start in a narrower window, half or more outlast it.
-- It affects speed only.
create or replace function temporalsql._narrow_window(ix temporalsql.indexes, sample temporalsql._sample)
returns float8
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    -- The layout reads every row that holds at the window's end, and is as quick unless those are this many, and
    -- this share of the table.
    many_rows constant integer := 1000;
    large_share constant numeric := 0.02;
    median float8;
begin
    -- A plain B-tree would read every room's rows for a query that asks for one room.
    if cardinality(ix.partition_by) > 0
        or not (temporalsql._has_plain_tree(ix, ix.start_column, other => null)
                or temporalsql._has_plain_tree(ix, ix.end_column, other => null))
    then
        return null;
    end if;

    select percentile_disc(0.5::float8) within group (order by r.e::float8 - r.s::float8) into median
    from unnest(sample.starts, sample.ends) r (s, e);
    if median / sample.span * sample.table_rows > greatest(many_rows, large_share * sample.table_rows) then
        return median;
    end if;
    return null;
end
$$;
