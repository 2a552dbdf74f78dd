-- Whether an index's functions and triggers are still those of format 1, as when the role that installed format 2
-- did not own its table. They work as they did.
create or replace function temporalsql._is_outdated(ix temporalsql.indexes) returns boolean
language plpgsql stable as $$
begin
    return ((temporalsql._source_function(ix)).pronargs = 0) is true;
end
$$;

-- Whether it then still ranks rows in tables that its triggers keep, and not in the slot trees.
create or replace function temporalsql._has_slot_tables(ix temporalsql.indexes) returns boolean
language sql stable
return ix.slot_bits is not null and temporalsql._is_outdated(ix);
