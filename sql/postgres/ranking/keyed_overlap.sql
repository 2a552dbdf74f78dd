-- The window's predicate in the form that the ranked B-trees test without leaving their page. It is the plain
-- predicate as long as "from" is below the highest key and "to" above the lowest.
create or replace function temporalsql._keyed_overlap(ix temporalsql.indexes, w temporalsql._window) returns text
language sql stable
return temporalsql._render(
    case when ix.unit is null then '{first_key} {before} {to_key} and {last_key} {after} {from_key}'
         else '{first_key} <= {to_key} and {last_key} >= {from_key} and {overlap}' end,
    temporalsql._terms(ix, w) || to_jsonb(temporalsql._ranking(ix)));
