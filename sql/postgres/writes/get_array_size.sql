-- The size of an array in bytes. The concatenation detoasts it, so the result does not depend on how it is stored.
create or replace function temporalsql_writes._get_array_size(elements anyarray) returns integer
language plpgsql immutable strict parallel safe as $$
begin
    return pg_catalog.pg_column_size(pg_catalog.array_cat(elements, '{}'));
end
$$;
