-- How the names of an index's B-trees on single partitions begin.
create or replace function temporalsql._part_prefix(ix temporalsql.indexes) returns text
language sql stable
return 'temporalsql_' || temporalsql._short_hash(temporalsql._object(ix, '')) || '_';
