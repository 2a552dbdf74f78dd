-- The value just after a bound; null after infinity. Indexes on ranges store the result, so it can never change.
create or replace function temporalsql_writes._next(bound timestamp) returns timestamp
language sql immutable parallel safe
return case bound
    when '-infinity' then '4714-11-24 BC'
    when '294276-12-31 23:59:59.999999' then 'infinity'
    when 'infinity' then null
    else bound + interval '1 microsecond' end;

create or replace function temporalsql_writes._next(bound timestamptz) returns timestamptz
language sql immutable strict parallel safe
return temporalsql_writes._next(bound at time zone 'UTC') at time zone 'UTC';

create or replace function temporalsql_writes._next(bound date) returns date
language sql immutable parallel safe
return case bound
    when '-infinity' then '4714-11-24 BC'
    when '5874897-12-31' then 'infinity'
    when 'infinity' then null
    else bound + 1 end;
