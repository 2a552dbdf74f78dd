-- The base type of a column, which must exist.
create or replace function temporalsql._column_type(table_id regclass, column_name name) returns regtype
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    declared regtype;
    choices text;
begin
    select min(a.atttypid) filter (where a.attname = column_name),
           string_agg(quote_literal(a.attname), ', ' order by a.attnum)
    into declared, choices
    from pg_attribute a
    where a.attrelid = table_id and a.attnum > 0 and not a.attisdropped;

    if declared is null then
        perform temporalsql._fail('undefined_column',
            format('table %s has no column %L', table_id, column_name),
            format('Give the name in its exact case, without double quotes. The columns are %s.', choices));
    end if;
    return temporalsql._base_type(declared);
end
$$;
