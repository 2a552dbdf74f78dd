-- A limit on a time column, from a value that it is compared with. Drivers send a TimeSpan as an interval, which may
-- lie outside the day. Text can only be a value of no type, which the comparison reads as a time.
create or replace function temporalsql._time_of_day(value time) returns time
language sql immutable parallel safe return value;

create or replace function temporalsql._time_of_day(value interval) returns time
language plpgsql immutable strict parallel safe cost 2 as $$
begin
    return case when value <= '0' then '00:00' when value >= '24 hours' then '24:00' else value::time end;
end
$$;

create or replace function temporalsql._time_of_day(value text) returns time
language sql stable parallel safe return value::time;
