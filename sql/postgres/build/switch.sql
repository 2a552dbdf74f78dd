-- Puts a planned generation to use, once its B-trees stand. After it locks the table it only changes catalogs, so
-- that is brief.
create or replace function temporalsql._switch(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    home constant regnamespace := (select c.relnamespace from pg_class c where c.oid = ix.table_id);
    needs_repair constant boolean := temporalsql._is_outdated(ix) or temporalsql._strayed(ix) is not null;
    sample temporalsql._sample;
    head_span int8range;
    narrow_window float8;
    for_lookups boolean;
    tree record;
begin
    ix := jsonb_populate_record(ix, ix.planned);
    if ix.functions and not ix.sharded and not temporalsql._is_start_only(ix) then
        sample := temporalsql._take_sample(ix);
        head_span := temporalsql._head_span(ix, sample);
        narrow_window := temporalsql._narrow_window(ix, sample);
        for_lookups := temporalsql._is_for_lookups(ix, sample);
    end if;

    for tree in select * from temporalsql._planned_trees(ix, false) loop
        if tree.made is null then
            execute format('create index %I on %s %s', tree.name, ix.table_id, tree.definition);
        end if;
        execute format('comment on index %s.%I is %L', home, tree.name, 'TemporalSql ' || ix.name);
    end loop;

    ix.planned := null;
    ix.unfilled := temporalsql._has_side_tables(ix);
    perform temporalsql._record(ix);

    perform temporalsql._drop_owned(ix, temporalsql._side_objects());
    perform temporalsql._hand_over(ix);
    perform temporalsql._create_source(ix);
    if ix.functions and not temporalsql._is_start_only(ix) then
        perform temporalsql._create_field(ix);
    end if;
    if ix.unfilled then
        perform temporalsql._create_side_tables(ix);
    end if;
    if not temporalsql._is_start_only(ix) then
        perform temporalsql._create_statistics(ix);
        if ix.functions then
            perform temporalsql._create_queries(ix, head_span, narrow_window, for_lookups);
        end if;
    elsif ix.functions then
        perform temporalsql._create_start_only_queries(ix);
    else
        -- Removes a copy of _source that LIKE made.
        perform temporalsql._drop_owned(ix, '{_statistics}');
    end if;
    if needs_repair then
        perform temporalsql._repair_tracking(ix);
    end if;
end
$$;
