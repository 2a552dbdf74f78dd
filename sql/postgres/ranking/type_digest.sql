-- SQL for a number that equal types share, from SQL for a type. Unlike the type, it always fits a B-tree entry.
-- Text is digested by the column's collation, as it is compared.
create or replace function temporalsql._type_digest(ix temporalsql.indexes, type text) returns text
language sql stable
return (
    select case t.typcategory
        when 'E' then format('pg_catalog.hashenumextended(%s, 0)', type)
        when 'S' then format('pg_catalog.hashtextextended(%s::pg_catalog.text collate %s, 0)',
            type, a.attcollation::regcollation)
        else type || '::bigint' end
    from pg_attribute a join pg_type t on t.oid = temporalsql._base_type(a.atttypid)
    where a.attrelid = ix.table_id and a.attname = ix.type_column);
