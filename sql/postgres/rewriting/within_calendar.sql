-- A limit moved outward, if need be, to where no shift by a time zone or a margin can overflow.
create or replace function temporalsql._within_calendar(value timestamp, upper_end boolean) returns timestamp
language sql immutable parallel safe
return case
    when value < '1000-01-01 BC' then case when upper_end then timestamp '1000-01-01 BC' else '-infinity' end
    when value > '200000-01-01' then case when upper_end then 'infinity' else timestamp '200000-01-01' end
    else value end;

create or replace function temporalsql._within_calendar(value timestamptz, upper_end boolean) returns timestamptz
language sql immutable parallel safe
return temporalsql._within_calendar(value at time zone 'UTC', upper_end) at time zone 'UTC';

-- A date can lie further ahead than any timestamp.
create or replace function temporalsql._within_calendar(value date, upper_end boolean) returns timestamp
language sql immutable strict parallel safe
return temporalsql._within_calendar(least(value, date '200001-01-01')::timestamp, upper_end);
