-- Whether end minus start lies in a closed range, a null limit of which is unlimited. A row with an open or
-- infinite bound outlasts any limit, and one that starts at infinity or ends at minus infinity meets none.
create or replace function temporalsql._lasts(s timestamptz, e timestamptz, shortest interval, longest interval)
returns boolean
language sql immutable parallel safe
return case
    when (s > '-infinity' and e < 'infinity') is not true then longest is null
    when s = 'infinity' or e = '-infinity' then shortest is null
    -- Each is first measured from the epoch, where no difference overflows.
    else ((e - timestamptz '2000-01-01Z') - (s - timestamptz '2000-01-01Z') between shortest and longest)
        is not false end;

create or replace function temporalsql._lasts(s timestamp, e timestamp, shortest interval, longest interval)
returns boolean
language sql immutable parallel safe
return case
    when (s > '-infinity' and e < 'infinity') is not true then longest is null
    when s = 'infinity' or e = '-infinity' then shortest is null
    else ((e - timestamp '2000-01-01') - (s - timestamp '2000-01-01') between shortest and longest) is not false end;

create or replace function temporalsql._lasts(s date, e date, shortest bigint, longest bigint) returns boolean
language sql immutable parallel safe
return case
    when (s > '-infinity' and e < 'infinity') is not true then longest is null
    when s = 'infinity' or e = '-infinity' then shortest is null
    else (e - s between shortest and longest) is not false end;

create or replace function temporalsql._lasts(s bigint, e bigint, shortest bigint, longest bigint) returns boolean
language sql immutable parallel safe
return case
    when s is null or e is null then longest is null
    when (s < 0) = (e < 0) then (e - s between shortest and longest) is not false
    else (e::numeric - s between shortest and longest) is not false end;

create or replace function temporalsql._lasts(s numeric, e numeric, shortest numeric, longest numeric)
returns boolean
language sql immutable parallel safe
return case
    when (s > '-infinity' and e < 'infinity') is not true then longest is null
    when s >= 'infinity' or e = '-infinity' then shortest is null
    when least(e, -s) > 0 and greatest(e, -s) > 1e131000 then longest is null
    when least(s, -e) > 0 and greatest(s, -e) > 1e131000 then shortest is null
    else (e - s between shortest and longest) is not false end;

create or replace function temporalsql._lasts(s float8, e float8, shortest float8, longest float8) returns boolean
language sql immutable parallel safe
return case
    when (s > '-infinity' and e < 'infinity') is not true then longest is null
    when s >= 'infinity' or e = '-infinity' then shortest is null
    -- Halves cannot overflow.
    when least(abs(s), abs(e)) > 1 and abs(e / 2 - s / 2) > 8.988465674311579e307::float8
        then case when e > s then longest is null else shortest is null end
    else (e - s between shortest and longest) is not false end;

create or replace function temporalsql._lasts(s time, e time, shortest interval, longest interval) returns boolean
language sql immutable parallel safe
return case
    when s is null or e is null then longest is null
    else (e - s between shortest and longest) is not false end;

-- IPv6 lies infinitely far beyond IPv4.
create or replace function temporalsql._lasts(s inet, e inet, shortest numeric, longest numeric) returns boolean
language sql immutable parallel safe
return case
    when (family(s) >= family(e)) is not true then longest is null
    when family(s) > family(e) then shortest is null
    when family(s) = 4 then (network(e) - network(s) between shortest and longest) is not false
    else (temporalsql._host_number(e) - temporalsql._host_number(s) between shortest and longest) is not false end;
