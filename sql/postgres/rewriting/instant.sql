-- The reverse of _wall_clock: a limit on the instant, from a limit on what the session's clock shows.
create or replace function temporalsql._instant(value timestamp, upper_end boolean) returns timestamptz
language plpgsql stable strict parallel safe as $$
declare
    reach constant interval := '48 hours';
    shown constant timestamp := temporalsql._within_calendar(value, upper_end);
    earlier constant timestamptz := (shown - reach)::timestamptz + reach;
    later constant timestamptz := (shown + reach)::timestamptz - reach;
begin
    return case when upper_end then greatest(earlier, shown::timestamptz, later)
        else least(earlier, shown::timestamptz, later) end;
end
$$;

-- The same in a named zone.
create or replace function temporalsql._instant(value timestamp, zone text, upper_end boolean) returns timestamptz
language plpgsql immutable strict parallel safe as $$
declare
    reach constant interval := '48 hours';
    shown constant timestamp := temporalsql._within_calendar(value, upper_end);
    earlier constant timestamptz := ((shown - reach) at time zone zone) + reach;
    later constant timestamptz := ((shown + reach) at time zone zone) - reach;
begin
    return case when upper_end then greatest(earlier, shown at time zone zone, later)
        else least(earlier, shown at time zone zone, later) end;
end
$$;
