-- Removes an index with its functions and tracking. The table's rows are untouched.
create or replace function temporalsql.drop_index(name text) returns void
language plpgsql as $$
declare
    ix constant temporalsql.indexes := temporalsql._find_index(name);
begin
    perform temporalsql._drop_copies(ix);
    perform temporalsql._remove_index(ix);
end
$$;
