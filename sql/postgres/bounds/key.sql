-- SQL for the B-tree key of a bound: the bound itself, or a fixed-point number where the type is dense.
create or replace function temporalsql._key(ix temporalsql.indexes, bound text) returns text
language sql stable
return case
    when ix.unit is null or bound is null then bound
    else format('temporalsql_writes._fixed(%s, %L)', bound, ix.unit) end;
