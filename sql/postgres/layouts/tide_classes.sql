-- The classes of TIDE's B-tree that can hold a window's rows, with the limits on a row's length as text of the type
-- that _class_steps names. A null limit is no limit. Class -1 of a range column holds only empty ranges.
create or replace function temporalsql._tide_classes(ix temporalsql.indexes)
returns table (class integer, min_length text, max_length text)
language sql stable
begin atomic
    select class,
           case when not temporalsql._has_addresses(ix) and class < cardinality(limits) then limits[class] end,
           limits[greatest(class + 1, 1)]
    from temporalsql._class_steps(ix),
         generate_series(case when ix.start_column = ix.end_column then 0 else -1 end, cardinality(limits)) class;
end;

-- SQL for the class that row p of TIDE's probe list reads. It is an integer like the key, since a scan key of
-- another type would cost a catalog lookup in each scan.
create or replace function temporalsql._probed_class_sql(ix temporalsql.indexes) returns text
language sql stable
return format('(p.n - %s)::integer', case when ix.start_column = ix.end_column then 1 else 2 end);

-- A gate for _probe_sql that skips each class with no row that starts by the window's end: the reversed and the spare
-- classes, which are usually empty, and for a window in the past the open class. It costs one descent for each class
-- and statement, and saves those descents for each row of a join. It does not apply to the arm for wide rows.
create or replace function temporalsql._class_filter_sql(ix temporalsql.indexes, w temporalsql._window) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    if ix.layout <> 'tide' or ix.sharded or temporalsql._has_format_2_trees(ix) then
        return 'true';
    end if;

    return temporalsql._render($sql$(array(
        select (select {indexed_start} from {source} t where {predicate} and {class} = {probed_class} order by 1 limit 1)
        from pg_catalog.generate_series(1, {class_count}) p (n)))[p.n] <= coalesce({to_key}, {highest})$sql$,
        temporalsql._terms(ix, w) || to_jsonb(temporalsql._tide_keys(ix)) || jsonb_build_object(
            'source', w.source,
            'predicate', concat_ws(' and ', (temporalsql._tide_keys(ix)).predicate,
                temporalsql._is_narrow(temporalsql._width(ix.table_id, ix.partition_by))),
            'probed_class', temporalsql._probed_class_sql(ix),
            'class_count', (select count(*) from temporalsql._tide_classes(ix))));
end
$$;
