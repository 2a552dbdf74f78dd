-- The end of a pair under OVERLAPS, whose second value may be that end or a length.
create or replace function temporalsql._period_end(start anycompatible, other anycompatible) returns anycompatible
language sql immutable parallel safe
as 'select $2';

create or replace function temporalsql._period_end(start timestamptz, other interval) returns timestamptz
language sql stable parallel safe return start + other;

create or replace function temporalsql._period_end(start timestamp, other interval) returns timestamp
language sql immutable parallel safe return start + other;

create or replace function temporalsql._period_end(start date, other interval) returns timestamp
language sql immutable parallel safe return start + other;

create or replace function temporalsql._period_end(start time, other interval) returns time
language sql immutable parallel safe return start + other;

-- Without this, a second time would be cast to an interval.
create or replace function temporalsql._period_end(start time, other time) returns time
language sql immutable parallel safe return other;
