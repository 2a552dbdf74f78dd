-- The share of a table's pages that makes about 300: some 2 MB, read in a moment, and tens of thousands of rows.
create or replace function temporalsql._sample_percent(table_id regclass) returns float8
language sql
return (select least(100, 100 * 300 * current_setting('block_size')::float8 / greatest(sum(pg_relation_size(part)), 1))
        from (select table_id union select relid from pg_partition_tree(table_id)) parts (part));

-- A foreign partition ignores the sampling, so the rows are limited too, to more than 300 pages can hold.
create or replace function temporalsql._largest_sample() returns integer
language sql immutable
return 100000;

-- With fewer rows there is no 1st or 99th percentile, and parameters are guessed instead.
create or replace function temporalsql._smallest_sample() returns integer
language sql immutable
return 100;
