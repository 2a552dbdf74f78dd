-- SQL for what the side tables should hold of every row of the table, as signed rows.
create or replace function temporalsql._images_sql(ix temporalsql.indexes) returns text
language sql stable
return format('select i.*, 1 as sign from %s() t, %s(t.temporalsql_row) i',
    temporalsql._object(ix, '_source'), temporalsql._object(ix, '_image'));
