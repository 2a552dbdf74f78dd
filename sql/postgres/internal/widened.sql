-- The name of a type that holds every value of the given one, and of the wider integers that it may become.
create or replace function temporalsql._widened(type regtype) returns text
language sql stable
return case when type in ('smallint'::regtype, 'integer'::regtype) then 'bigint' else format_type(type, -1) end;
