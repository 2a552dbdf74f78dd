-- A numeric or floating-point value as a whole number of units. It never falls as the value rises, and
-- cannot fail, so a B-tree on it finds a superset. Indexes store the result, so it can never change.
create or replace function temporalsql_writes._fixed(value numeric, unit numeric) returns bigint
language sql immutable parallel safe
return case
    when value >= 9e18 * unit then 9223372036854775807
    when value <= -9e18 * unit then '-9223372036854775808'::bigint
    else div(value, unit)::bigint end;

create or replace function temporalsql_writes._fixed(value float8, unit numeric) returns bigint
language sql immutable parallel safe
return case
    when value >= 9e18::float8 * unit::float8 then 9223372036854775807
    when value <= -9e18::float8 * unit::float8 then '-9223372036854775808'::bigint
    when abs(value) < unit::float8 then 0
    else (value / unit::float8)::bigint end;
