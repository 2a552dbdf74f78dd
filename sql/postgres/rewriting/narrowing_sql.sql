-- A query for some columns of the rows of source that overlap or touch the closed window [w.lo, w.hi]. It is right for
-- any table with these column types, with or without the index.
create or replace function temporalsql._narrowing_sql(
    ix temporalsql.indexes, source text, columns text, gate text default 'true') returns text
language sql stable
return temporalsql._probe_sql(ix, columns, temporalsql._touching(source, 'w.lo', 'w.hi'), gate);
