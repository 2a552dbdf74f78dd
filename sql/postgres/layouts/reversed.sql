-- SQL that is true for a row that ends before it starts, or for an empty range.
create or replace function temporalsql._is_reversed_sql(ix temporalsql.indexes) returns text
language sql stable
return format(case when ix.start_column = ix.end_column then 'pg_catalog.isempty(%I)' else '%I > %I' end,
    ix.start_column, ix.end_column);

-- The predicate of a B-tree that holds reversed rows and empty ranges with the others. It excludes only null ranges.
create or replace function temporalsql._is_indexed_sql(ix temporalsql.indexes) returns text
language sql stable
return format(case when ix.start_column = ix.end_column then 'pg_catalog.num_nulls(%I) <> 1'
    else 'pg_catalog.num_nulls(%I, %I) <> 3' end, ix.start_column, ix.end_column);

-- The predicate of the separate _reversed B-tree; null if the layout's own B-trees list those rows.
-- Spelled as two equalities, it is estimated to be rare.
create or replace function temporalsql._reversed_tree_predicate(ix temporalsql.indexes) returns text
language sql stable
return case when ix.sharded or temporalsql._has_format_2_trees(ix) then format(
    case when ix.start_column = ix.end_column
        then 'pg_catalog.isempty(%1$I)::integer = 1 and (not pg_catalog.isempty(%1$I))::integer = 0'
        else '(%1$I > %2$I)::integer = 1 and (%1$I <= %2$I)::integer = 0' end,
    ix.start_column, ix.end_column) end;
