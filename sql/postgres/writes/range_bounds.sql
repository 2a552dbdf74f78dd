-- A range's first value and the first value past it, so that [_lower, _upper) holds what the range holds.
-- PostgreSQL already keeps integer ranges that way.
create or replace function temporalsql_writes._lower(period anyrange) returns anyelement
language plpgsql immutable strict parallel safe as $$
begin
    return case when pg_catalog.lower_inc(period) then pg_catalog.lower(period)
        else coalesce(temporalsql_writes._next(pg_catalog.lower(period)), pg_catalog.lower(period)) end;
end
$$;

create or replace function temporalsql_writes._upper(period anyrange) returns anyelement
language plpgsql immutable strict parallel safe as $$
begin
    -- Nothing comes after infinity, so a range that starts there holds no value.
    return case
        when not pg_catalog.lower_inc(period) and not pg_catalog.isfinite(pg_catalog.lower(period))
            and temporalsql_writes._next(pg_catalog.lower(period)) is null then pg_catalog.lower(period)
        when pg_catalog.upper_inc(period) then temporalsql_writes._next(pg_catalog.upper(period))
        else pg_catalog.upper(period) end;
end
$$;
