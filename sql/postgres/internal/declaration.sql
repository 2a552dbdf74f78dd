-- A column's type with its modifier and collation, as CREATE TABLE would spell them.
create or replace function temporalsql._declaration(
    table_id regclass, column_name name, without_domain boolean default false) returns text
language sql stable set search_path = pg_catalog, pg_temp
return (
    select case when without_domain then format_type(temporalsql._base_type(a.atttypid), -1)
                else format_type(a.atttypid, a.atttypmod) end
        || case when a.attcollation <> 0 then ' collate ' || a.attcollation::regcollation::text else '' end
    from pg_attribute a
    where a.attrelid = table_id and a.attname = column_name);
