-- One end of what stands beside @> or &&, be that a range or a single value. Null is open.
create or replace function temporalsql._edge(value anyrange, upper_end boolean) returns anyelement
language sql immutable parallel safe
as 'select case when $2 then pg_catalog.upper($1) else pg_catalog.lower($1) end';

create or replace function temporalsql._edge(value anymultirange, upper_end boolean) returns anyelement
language sql immutable parallel safe
as 'select case when $2 then pg_catalog.upper($1) else pg_catalog.lower($1) end';

create or replace function temporalsql._edge(value timestamptz, upper_end boolean) returns timestamptz
language sql immutable parallel safe return value;

create or replace function temporalsql._edge(value timestamp, upper_end boolean) returns timestamp
language sql immutable parallel safe return value;

create or replace function temporalsql._edge(value date, upper_end boolean) returns date
language sql immutable parallel safe return value;

create or replace function temporalsql._edge(value bigint, upper_end boolean) returns bigint
language sql immutable parallel safe return value;
