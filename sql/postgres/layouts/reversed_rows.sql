-- Disjoint conditions, each served by one B-tree, that together select the reversed rows and the empty ranges.
-- OVERLAPS reads such a row backwards and a range constructor fails on it, so a narrowed statement must read them all.
-- width is the SQL that _width gives for the partition_by columns.
create or replace function temporalsql._reversed_conditions(ix temporalsql.indexes, width text) returns text[]
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    -- The limits on the second key exclude no row. They keep the estimate small where there are no statistics.
    in_tide constant text := '{predicate} and {class} = -1 and {indexed_start} between {lowest} and {highest}';
    in_ritree constant text := '{lower_predicate} and {lower_node} is null and {s} between {lowest} and {highest}';
begin
    if temporalsql._reversed_tree_predicate(ix) is not null then
        return array[temporalsql._reversed_tree_predicate(ix)];
    end if;

    return array_remove(array[
        concat_ws(' and ', temporalsql._is_narrow(width), case ix.layout
            when 'tide' then temporalsql._render(
                in_tide, temporalsql._terms(ix) || to_jsonb(temporalsql._tide_keys(ix)))
            else temporalsql._render(
                in_ritree, temporalsql._terms(ix) || to_jsonb(temporalsql._ritree_keys(ix))) end),
        temporalsql._is_wide(width) || ' and ' || temporalsql._is_reversed_sql(ix)], null);
end
$$;

-- A query for the given columns of the reversed rows and empty ranges of source that pass filter.
create or replace function temporalsql._reversed_rows_sql(
    ix temporalsql.indexes, columns text, source text, filter text default 'true') returns text
language sql stable
return (
    select string_agg(format(E'\n    select %s from %s t\n    where %s and %s', columns, source, condition, filter),
        E'\n    union all')
    from unnest(temporalsql._reversed_conditions(ix, temporalsql._width(ix.table_id, ix.partition_by))) condition);
