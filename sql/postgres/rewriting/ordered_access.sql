-- How the rewrite rules read an index's rows in order of start; no row if its B-tree does not have that order.
-- The expressions name the table's columns unqualified.
--   predicate, wide_predicate   the rows that the B-tree holds, and the rest; null if it holds all
--   class and those after it    see _tide_keys; null for a start-only index
--   min_start                   the least start of a row at most temporalsql_length long that ends
--                               from temporalsql_from on
create or replace function temporalsql._ordered_access(ix temporalsql.indexes)
returns table (predicate text, wide_predicate text, class text, indexed_start text, lowest text, open_class integer,
               max_lengths text, min_start text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    width text;
begin
    if ix.generation = 0 then
        return;
    elsif ix.end_column is null then
        width := temporalsql._get_start_only_width(ix, null);
        predicate := temporalsql._is_narrow(width);
    elsif ix.layout <> 'tide' or ix.sharded or ix.unit is not null or ix.start_column = ix.end_column
        or temporalsql._has_addresses(ix) or temporalsql._has_format_2_trees(ix)
    then
        return;
    else
        width := temporalsql._width(ix.table_id, ix.partition_by);
        select concat_ws(' and ', keys.predicate, temporalsql._is_narrow(width)), keys.class, keys.indexed_start,
               format('%L::%s[]', steps.limits, steps.duration_type)
        into predicate, class, indexed_start, max_lengths
        from temporalsql._tide_keys(ix) keys, temporalsql._class_steps(ix) steps;

        lowest := temporalsql._terms(ix) ->> 'lowest';
        open_class := cardinality(ix.class_limits);
        min_start := temporalsql._min_start_sql(ix, 'temporalsql_from', 'temporalsql_length');
    end if;

    wide_predicate := temporalsql._is_wide(width);
    return next;
end
$$;
