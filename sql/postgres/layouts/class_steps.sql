-- TIDE's class limits as values of the type that end minus start has, and the bound past which that could overflow.
-- For addresses they stay as they are; see _family_limits.
create or replace function temporalsql._class_steps(
    ix temporalsql.indexes, out limits text[], out duration_type text, out horizon text)
language plpgsql stable set search_path = pg_catalog, pg_temp set intervalstyle = 'postgres' as $$
declare
    -- Just under half of what an integer and a bigint hold, so that a difference of two bounds fits.
    date_horizon constant numeric := 1e9;
    timestamp_horizon constant numeric := 4e18;
    hour constant bigint := 3600000000;
    kind constant record := temporalsql._kind(ix.bound_type);
begin
    limits := ix.class_limits;
    duration_type := 'bigint';
    if ix.bound_type = 'date'::regtype then
        duration_type := 'integer';
        horizon := temporalsql._literal(ix.bound_type, date_horizon);
    elsif temporalsql._has_addresses(ix) then
        duration_type := 'integer';
    elsif kind.length = 'interval'::regtype then
        duration_type := 'interval';
        horizon := case when kind.duration is null then temporalsql._literal(ix.bound_type, timestamp_horizon) end;
        -- Hours, never days: the length of a day depends on the session's time zone.
        limits := array(select make_interval(hours => (l / hour)::integer) + (l % hour) * interval '1 microsecond'
                        from unnest(ix.class_limits) l);
    end if;
end
$$;

-- SQL for the greatest end of a row that starts by key and is shorter than length. A null key is the highest. Where a
-- plain + serves, the key is first cut at a horizon, so that the sum cannot overflow.
create or replace function temporalsql._max_end_sql(ix temporalsql.indexes, key text, length text) returns text
language sql stable
return case
    when (temporalsql._kind(ix.bound_type)).duration is null then format('least(%s, %s) + %s', key,
        coalesce((temporalsql._class_steps(ix)).horizon, temporalsql._highest('bigint') || ' - ' || length), length)
    else format('temporalsql._reach(coalesce(%s, %s), %s)', key, temporalsql._highest(ix.bound_type), length) end;
