-- A limit on what the clock shows in a time zone, from a limit on the instant. A clock change repeats or skips hours,
-- so near one the limit takes whichever offset lets more rows through. Changes are at least two days apart.
create or replace function temporalsql._wall_clock(value timestamptz, upper_end boolean) returns timestamp
language plpgsql stable strict parallel safe as $$
declare
    reach constant interval := '48 hours';
    instant constant timestamptz := temporalsql._within_calendar(value, upper_end);
    earlier constant timestamp := (instant - reach)::timestamp + reach;
    later constant timestamp := (instant + reach)::timestamp - reach;
begin
    return case when upper_end then greatest(earlier, instant::timestamp, later)
        else least(earlier, instant::timestamp, later) end;
end
$$;

-- The same in a named zone instead of the session's.
create or replace function temporalsql._wall_clock(value timestamptz, zone text, upper_end boolean) returns timestamp
language plpgsql immutable strict parallel safe as $$
declare
    reach constant interval := '48 hours';
    instant constant timestamptz := temporalsql._within_calendar(value, upper_end);
    earlier constant timestamp := ((instant - reach) at time zone zone) + reach;
    later constant timestamp := ((instant + reach) at time zone zone) - reach;
begin
    return case when upper_end then greatest(earlier, instant at time zone zone, later)
        else least(earlier, instant at time zone zone, later) end;
end
$$;

-- The caller does not know the value's type, and these need no conversion.
create or replace function temporalsql._wall_clock(value timestamp, upper_end boolean) returns timestamp
language sql immutable parallel safe return value;

create or replace function temporalsql._wall_clock(value date, upper_end boolean) returns date
language sql immutable parallel safe return value;
