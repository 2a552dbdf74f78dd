-- Generates a function that returns the table's own rows from one query, which the planner inlines.
create or replace function temporalsql._create_rows(ix temporalsql.indexes, suffix text, arguments text, query text)
returns void
language sql
return temporalsql._create_function(ix, suffix, arguments,
    format('returns setof %s language sql stable', temporalsql._table_name(ix.table_id)), query);
