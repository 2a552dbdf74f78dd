-- The quoted name of the generated object <index><suffix>.
create or replace function temporalsql._object(ix temporalsql.indexes, suffix text) returns text
language sql stable
return format('%I.%I', ix.schema_name, ix.name || suffix);

-- The generated table or sequence of that name, or null. Unlike to_regclass this needs no right to the schema.
create or replace function temporalsql._relation(ix temporalsql.indexes, suffix text) returns regclass
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
begin
    return (
        select c.oid from pg_class c join pg_namespace n on n.oid = c.relnamespace
        where n.nspname = ix.schema_name and c.relname = (ix.name || suffix)::name);
end
$$;

-- The remedy of calling a routine on an index.
create or replace function temporalsql._advice(ix temporalsql.indexes, routine text) returns text
language sql stable
return format('Run: select temporalsql.%s(%L);', routine, temporalsql._object(ix, ''));
