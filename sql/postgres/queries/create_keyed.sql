-- Generates the overloads of _overlapping and _at that take the partition_by columns as further arguments.
-- PostgreSQL pushes a constant key into a probe, but not a join's, so a lateral call must pass it.
create or replace function temporalsql._create_keyed_queries(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
declare
    query record;
    w temporalsql._window;
    key_arguments text;
begin
    if cardinality(ix.partition_by) = 0 then
        return;
    end if;

    for query in
        select * from (values
            ('_overlapping', '"from" %1$s, "to" %1$s', 2, temporalsql._overlap(ix, '$1', '$2'), 'true'),
            ('_at', '"at" %s', 1, temporalsql._overlap(ix, '$1', '$1', at_instant => true), '$1 is not null'))
            q (suffix, arguments, argument_count, time_window, gate)
    loop
        w := query.time_window;
        -- Any integer converts to bigint implicitly, and a B-tree compares all integer types.
        select string_agg(format('key%s %s', c.position,
                   case when type in ('smallint'::regtype, 'integer'::regtype) then 'bigint' else type end),
                   ', ' order by c.position),
               string_agg(format('%I = $%s', c.name, query.argument_count + c.position), ' and ' order by c.position)
        into key_arguments, w.filter
        from unnest(ix.partition_by) with ordinality c (name, position),
             temporalsql._column_type(ix.table_id, c.name) type;

        perform temporalsql._create_rows(ix, query.suffix,
            format(query.arguments, temporalsql._argument_type(ix)) || ', ' || key_arguments,
            temporalsql._probe_sql(ix, '(t.temporalsql_row).*', w, query.gate));
    end loop;
end
$$;
