-- The suffixes of all that exists only for the count summary. Those of the last line are of format 1.
create or replace function temporalsql._side_objects() returns text[]
language sql immutable
return array[
    '_pending', '_counts', '_side_lapses', '_image', '_keep', '_fold', '_ready',
    '_nodes', '_full', '_partial', '_keep_lapse'];

create or replace function temporalsql._has_side_tables(ix temporalsql.indexes) returns boolean
language sql immutable
return ix.count_bits is not null;

-- The quoted names of the side tables that an index has.
create or replace function temporalsql._side_tables(ix temporalsql.indexes) returns text[]
language sql stable
return array(
    select temporalsql._object(ix, suffix) from unnest('{_pending,_counts}'::text[]) suffix
    where temporalsql._has_side_tables(ix));
