-- The first host after a value, and the last one before it; null if there is none. IPv6 follows on from IPv4.
create or replace function temporalsql._host_after(bound inet) returns inet
language sql immutable parallel safe
return case
    when bound <> temporalsql_writes._host(bound) then temporalsql_writes._host(bound)
    when bound = '255.255.255.255' then '::'
    when bound <> 'ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff' then bound + 1 end;

create or replace function temporalsql._host_before(bound inet) returns inet
language sql immutable parallel safe
return case temporalsql_writes._host(bound)
    when '0.0.0.0' then null
    when '::' then '255.255.255.255'
    else temporalsql_writes._host(bound) - 1 end;

-- The number of a value's host within its family.
create or replace function temporalsql._host_number(bound inet) returns numeric
language sql immutable strict parallel safe
begin atomic
    select sum(get_byte(sent, length(sent) - place) * trunc(256::numeric ^ (place - 1)))
    from inet_send(network(bound)) sent, generate_series(1, length(sent) - 4) place;
end;
