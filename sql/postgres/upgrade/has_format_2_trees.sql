-- An index that was built before format 3 is queried through its stored B-trees until it is rebuilt.
-- The B-trees for foreign partitions are the same in every format.
create or replace function temporalsql._has_format_2_trees(ix temporalsql.indexes) returns boolean
language sql stable
return ix.tree_format is null and not ix.sharded;
