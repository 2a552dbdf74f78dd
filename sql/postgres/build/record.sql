-- Writes an index's row to the catalog.
create or replace function temporalsql._record(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp as $$
begin
    execute format('update temporalsql.indexes i set (%s) = (select ($1).*) where (i.schema_name, i.name) = ($2, $3)',
        (select string_agg(quote_ident(c), ', ') from json_object_keys(to_json(ix)) c))
    using ix, ix.schema_name, ix.name;
end
$$;
