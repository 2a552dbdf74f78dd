-- Finds an index by its exact name, or else by an SQL name such as sales."Prices_time".
-- Where several schemas hold the name, the caller's search path decides; so this sets none.
create or replace function temporalsql._find_index(index_name text) returns temporalsql.indexes
language plpgsql stable as $$
declare
    matches temporalsql.indexes[];
    path name[] := pg_catalog.current_schemas(false);
    parts text[];
begin
    matches := array(select i from temporalsql.indexes i where i.name::text = index_name
                     order by pg_catalog.array_position(path, i.schema_name));

    if pg_catalog.cardinality(matches) = 0 then
        begin
            parts := pg_catalog.parse_ident(index_name);
        exception when invalid_parameter_value then
            parts := null;
        end;
        matches := array(select i from temporalsql.indexes i
                         where parts in (array[i.name::text], array[i.schema_name::text, i.name::text])
                         order by pg_catalog.array_position(path, i.schema_name));
    end if;

    if pg_catalog.cardinality(matches) = 0 then
        perform temporalsql._fail('undefined_object',
            pg_catalog.format('temporal index %L does not exist', index_name),
            'Create it with temporalsql.create_index. The table temporalsql.indexes lists those that exist.');
    elsif pg_catalog.cardinality(matches) > 1 and not (matches[1]).schema_name = any (path) then
        perform temporalsql._fail('ambiguous_alias',
            pg_catalog.format('several schemas hold a temporal index %L', index_name),
            pg_catalog.format('Name the schema, as in %I.%I.', (matches[1]).schema_name, (matches[1]).name));
    end if;
    return temporalsql._follow(matches[1]);
end
$$;
