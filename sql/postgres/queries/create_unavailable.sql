-- Generates a function that only says which argument of create_index it needs.
create or replace function temporalsql._create_unavailable(
    ix temporalsql.indexes, suffix text, arguments text, missing text) returns void
language sql
return temporalsql._create_function(ix, suffix, arguments,
    format('returns setof %s language plpgsql stable', temporalsql._table_name(ix.table_id)),
    format('begin perform temporalsql._fail(''object_not_in_prerequisite_state'', %L, %L); end',
        format('temporal index %L has no %s', ix.name, missing),
        format('Drop the index and create it again with %s => ''...''.', missing)));
