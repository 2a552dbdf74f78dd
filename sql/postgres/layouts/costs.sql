-- The unit of cost is reading one B-tree entry. Starting a probe descends the tree, and takes about as long as
-- reading 100 entries along a leaf.
create or replace function temporalsql._probe_cost() returns integer
language sql immutable
return 100;

-- A small table is laid out for the size at which its index begins to matter: a scan then takes several milliseconds.
create or replace function temporalsql._grown_rows() returns float8
language sql immutable
return 1e5;
