-- The quoted, schema-qualified name of a table; null once it is dropped.
create or replace function temporalsql._table_name(table_id regclass) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return (select format('%I.%I', n.nspname, c.relname)
            from pg_class c join pg_namespace n on n.oid = c.relnamespace
            where c.oid = table_id);
end
$$;
