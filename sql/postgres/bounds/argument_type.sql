-- The type in which generated functions take a window's bounds.
create or replace function temporalsql._argument_type(ix temporalsql.indexes) returns regtype
language sql stable
return (temporalsql._kind(ix.bound_type)).argument;

-- Whether the bounds are IP addresses. No bigint holds those, so the layouts work on the addresses themselves.
create or replace function temporalsql._has_addresses(ix temporalsql.indexes) returns boolean
language sql stable
return temporalsql._argument_type(ix) = 'inet'::regtype;
