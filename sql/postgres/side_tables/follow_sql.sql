-- The statement with which the side-table trigger follows one write, given as signed rows.
-- The count summary is only ever appended to by writers, so they share no row.
create or replace function temporalsql._follow_sql(ix temporalsql.indexes, signed_rows text) returns text
language sql stable
return format(E'with changes as materialized (%s)\n        insert into %s %s;',
    signed_rows, temporalsql._object(ix, '_counts'), temporalsql._buckets_sql('table changes'));
