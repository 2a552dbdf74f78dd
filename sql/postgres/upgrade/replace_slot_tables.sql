-- Gives an index of format 1 the slot trees, on its old parameters, in place of its slot tables. Its count summary's
-- triggers must have been renewed, and its _source. It reads the table only to build the trees, which the server does
-- as the table's owner. Rows left in _pending mean nothing from then on, but for the one of sign 0.
create or replace function temporalsql._replace_slot_tables(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    -- The table is locked against readers meanwhile, and the trees of this many rows take about five seconds.
    most_rows constant integer := 1000000;
    is_large constant boolean := (select c.reltuples > most_rows from pg_class c where c.oid = ix.table_id);
    -- Sampling for this would run the owner's code, so it is read from the text of the old function.
    narrow_window constant float8 := (
        select substring(p.prosrc from $old$::float8 < '([0-9.e+]+)'::float8$old$) from pg_proc p
        where p.oid = to_regproc(temporalsql._object(ix, '_related')));
    tree record;
    entry_column name;
begin
    if temporalsql._has_side_tables(ix) then
        perform temporalsql._drop_owned(ix, '{_nodes,_full,_partial}');
        for entry_column in
            select a.attname from pg_attribute a
            where a.attrelid = temporalsql._relation(ix, '_pending') and a.attnum > 1 and not a.attisdropped
        loop
            execute format('alter table %s drop %I', temporalsql._object(ix, '_pending'), entry_column);
        end loop;
    else
        perform temporalsql._drop_owned(ix, temporalsql._side_objects());
        ix.unfilled := false;
    end if;

    if is_large then
        raise warning 'top-k on temporal index % will sort all the rows of an instant until it is rebuilt', ix.name
            using hint = format('Run: temporalsql rebuild %s', temporalsql._object(ix, ''));
    end if;
    if is_large or not temporalsql._may_have_slots(ix) then
        ix.slot_bits := null;
        ix.slot_levels := null;
    end if;
    for tree in select * from temporalsql._all_trees(ix) t where t.suffix in ('_slots', '_subslots') loop
        execute format('create index %I on %s %s', tree.name, ix.table_id, tree.definition);
        execute format('comment on index %s.%I is %L',
            (select c.relnamespace::regnamespace from pg_class c where c.oid = ix.table_id),
            tree.name, 'TemporalSql ' || ix.name);
    end loop;

    -- The new functions know the columns by their present names.
    perform temporalsql._record(ix);
    perform temporalsql._create_source(ix);
    perform temporalsql._create_queries(ix, head_span => null, narrow_window => narrow_window, for_lookups => false);
end
$$;
