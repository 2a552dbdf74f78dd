-- Hands an index's objects to its table's owner, and renews their grants and triggers. It builds and reads nothing.
create or replace function temporalsql.repair(name text) returns void
language sql
return temporalsql._repair(temporalsql._find_index(name));
