-- The least bound whose ordinal is at least the given one. The second argument only gives the type.
-- The numbers are the ordinals of the first and last values in PostgreSQL's calendar.
create or replace function temporalsql._from_ordinal(ordinal bigint, kind timestamp) returns timestamp
language sql immutable parallel safe
return case
    when ordinal < -211813488000000000 then '-infinity'
    when ordinal >= 9223371331200000000 then 'infinity'
    else timestamp '2000-01-01' + make_interval(days => (ordinal / 86400000000)::integer)
        + (ordinal % 86400000000)::float8 * interval '1 microsecond' end;

create or replace function temporalsql._from_ordinal(ordinal bigint, kind timestamptz) returns timestamptz
language sql immutable parallel safe
return temporalsql._from_ordinal(ordinal, null::timestamp) at time zone 'UTC';

create or replace function temporalsql._from_ordinal(ordinal bigint, kind date) returns date
language sql immutable parallel safe
return case
    when ordinal < -2451545 then '-infinity'
    when ordinal > 2145031948 then 'infinity'
    else date '2000-01-01' + ordinal::integer end;

create or replace function temporalsql._from_ordinal(ordinal bigint, kind bigint) returns bigint
language sql immutable parallel safe
return ordinal;

create or replace function temporalsql._from_ordinal(ordinal bigint, kind time) returns time
language sql immutable parallel safe
return case
    when ordinal < 0 then '00:00'
    when ordinal >= 86400000000 then '24:00'
    else time '00:00' + ordinal::float8 * interval '1 microsecond' end;

-- Of the values that share a network's address, the one with the shortest netmask comes first.
create or replace function temporalsql._from_ordinal(ordinal bigint, kind inet) returns inet
language plpgsql immutable parallel safe set search_path = pg_catalog, pg_temp as $$
declare
    ipv4 constant bigint := 4294967296 + ordinal / 2147483648;
    ipv6 constant bigint := case when ordinal < 0 then 0 else ordinal << 1 end;
begin
    if ipv4 < 4294967296 then
        return set_masklen(inet '0.0.0.0' + ipv4, length(rtrim(ipv4::bit(32)::text, '0')));
    end if;
    return set_masklen((regexp_replace(lpad(to_hex(ipv6), 16, '0'), '....', E'\\&:', 'g') || ':')::inet,
        length(rtrim(ipv6::bit(64)::text, '0')));
end
$$;
