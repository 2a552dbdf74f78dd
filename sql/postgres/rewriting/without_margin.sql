-- A limit on a column, from a limit on the column plus a margin. No value makes it fail.
create or replace function temporalsql._without_margin(value timestamp, margin interval, upper_end boolean)
returns timestamp
language plpgsql immutable strict parallel safe as $$
declare
    -- What _within_calendar leaves room for is 3,700 years.
    most_years constant float8 := 3000;
    days constant float8 := date_part('day', margin);
    months constant float8 := 12 * date_part('year', margin) + date_part('month', margin);
    years constant float8 := abs(months) / 12 + abs(days) / 365 + abs(date_part('hour', margin)) / 8760;
    -- Adding months cuts off a month's last days, and subtracting them does not undo that.
    slack constant interval := case when months <> 0 then interval '12 days' else interval '0' end;
begin
    if (years <= most_years) is not true then
        return case when upper_end then timestamp 'infinity' else '-infinity' end;
    end if;
    return temporalsql._within_calendar(value, upper_end) - margin + case when upper_end then slack else -slack end;
end
$$;

-- The server adds months and days on the session's clock, and then the rest to the instant.
create or replace function temporalsql._without_margin(value timestamptz, margin interval, upper_end boolean)
returns timestamptz
language plpgsql stable strict parallel safe as $$
declare
    whole_days constant interval := date_trunc('day', margin);
    rest constant interval := case when isfinite(margin) then margin - whole_days else margin end;
    shown timestamp;
begin
    value := temporalsql._without_margin(value at time zone 'UTC', rest, upper_end) at time zone 'UTC';
    if date_part('day', margin) = 0 and date_trunc('month', margin) = interval '0' then
        return value;
    end if;

    shown := temporalsql._wall_clock(value, upper_end);
    return temporalsql._instant(temporalsql._without_margin(shown, whole_days, upper_end), upper_end);
end
$$;

-- A number added to a date is a number of days.
create or replace function temporalsql._without_margin(value timestamp, margin integer, upper_end boolean)
returns timestamp
language sql immutable parallel safe
return temporalsql._without_margin(value, make_interval(days => margin), upper_end);
