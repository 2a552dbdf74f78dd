-- A bound as the integer PostgreSQL stores for it: microseconds or days since 2000-01-01, or since midnight.
-- Reading the wire form is exact, keeps order, and takes the infinities without a special case.
-- RI-tree indexes store these results, so they can never change.
create or replace function temporalsql_writes._ordinal(bound timestamptz) returns bigint
language sql immutable parallel safe
return ('x' || encode(timestamptz_send(bound), 'hex'))::bit(64)::bigint;

create or replace function temporalsql_writes._ordinal(bound timestamp) returns bigint
language sql immutable parallel safe
return ('x' || encode(timestamp_send(bound), 'hex'))::bit(64)::bigint;

create or replace function temporalsql_writes._ordinal(bound date) returns bigint
language sql immutable parallel safe
return ('x' || encode(date_send(bound), 'hex'))::bit(32)::integer::bigint;

create or replace function temporalsql_writes._ordinal(bound time) returns bigint
language sql immutable parallel safe
return ('x' || encode(time_send(bound), 'hex'))::bit(64)::bigint;

create or replace function temporalsql_writes._ordinal(bound bigint) returns bigint
language sql immutable parallel safe
return bound;
