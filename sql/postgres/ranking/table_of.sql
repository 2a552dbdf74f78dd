-- The table that a value is a row of. The planner works it out once for a constant, so a function's text can ask about
-- its table with no name to go stale in a rename, and no number to go stale in a restore.
create or replace function temporalsql._table_of(its_row anyelement) returns oid
language plpgsql immutable parallel safe set search_path = pg_catalog, pg_temp as $$
begin
    return (select t.typrelid from pg_type t where t.oid = pg_typeof(its_row));
end
$$;
