-- SQL for the key that stands for a value of the value column. A numeric could outgrow a B-tree entry, so it is
-- counted in millionths, which tells prices and rates apart up to nine million million.
create or replace function temporalsql._value_key(ix temporalsql.indexes, value text) returns text
language sql stable
return case
    when ix.value_column is null then null
    when temporalsql._column_type(ix.table_id, ix.value_column) = 'numeric'::regtype
        then format('temporalsql_writes._fixed(%s, 1e-6)', value)
    else value end;
