-- Creates or renews all that keeps the side tables equal to the table from now on.
create or replace function temporalsql._attach_side_tables(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    tables constant text[] := temporalsql._side_tables(ix);
    needs text[];
begin
    perform temporalsql._clear_lapses(ix, '_side_lapses');
    perform temporalsql._create_image(ix);
    perform temporalsql._create_fold(ix);
    perform temporalsql._create_side_trigger(ix);
    needs := array(select format('%L::regclass', t) from unnest(tables || temporalsql._object(ix, '_side_lapses')) t)
        || format('%L::regprocedure',
            format('%s(%s, temporalsql.run_drop_index_first)', temporalsql._object(ix, '_image'), ix.table_id))
        || array(select format('%L::regproc', temporalsql._object(ix, suffix))
                 from unnest(temporalsql._get_field_functions() || '{_fold}') suffix);

    -- A subtransaction, so that the seal also tells these triggers from ones altered later in this transaction.
    begin
        perform temporalsql._create_triggers(ix, '_side', '_keep', needs, tables, 'update or delete or truncate');

        -- Never fires. Its transition table keeps the table from becoming a partition or a child, where writes would
        -- pass the other triggers by.
        perform temporalsql._create_trigger(ix, '_keep', ix.table_id, (ix.name || '_side_guard')::name, 'insert',
            'referencing new table as new_rows for each row', 'false', 'off');
    exception when lock_not_available then
        raise;
    end;
end
$$;

-- Creates the empty side tables, with their triggers. _fill brings in the rows.
create or replace function temporalsql._create_side_tables(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    -- A row with sign 0 says that the count summary is not to be believed.
    perform temporalsql._create_table(ix, '_pending', 'sign integer not null');
    execute format('insert into %s (sign) values (0)', temporalsql._object(ix, '_pending'));
    perform temporalsql._create_table(
        ix, '_counts', 'bucket bigint not null, starts bigint not null, ends bigint not null');

    perform temporalsql._attach_side_tables(ix);
    perform temporalsql._create_ready(ix, temporalsql._seal(ix));
end
$$;
