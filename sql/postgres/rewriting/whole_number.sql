-- A limit on an integer column, from one that may have a fraction or lie beyond bigint.
create or replace function temporalsql._whole_number(value numeric, upper_end boolean) returns bigint
language sql immutable strict parallel safe
return case
    when value = 'NaN' and not upper_end then '-9223372036854775808'::bigint
    else least(greatest(value, -9223372036854775808), 9223372036854775807)::bigint end;

create or replace function temporalsql._whole_number(value bigint, upper_end boolean) returns bigint
language sql immutable parallel safe return value;

create or replace function temporalsql._whole_number(value integer, upper_end boolean) returns bigint
language sql immutable parallel safe return value;

create or replace function temporalsql._whole_number(value smallint, upper_end boolean) returns bigint
language sql immutable parallel safe return value;
