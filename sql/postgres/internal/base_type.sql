-- The type under any number of domains.
create or replace function temporalsql._base_type(declared regtype) returns regtype
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return (select case t.typbasetype when 0 then declared else temporalsql._base_type(t.typbasetype) end
            from pg_type t where t.oid = declared);
end
$$;
