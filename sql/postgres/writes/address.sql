-- What the B-trees hold of inet bounds. Indexes store these results, so they can never change, and operators are
-- qualified so that no search path can change them either.

-- The first host at or after a value. One with a netmask sorts just before its network's first address.
create or replace function temporalsql_writes._host(bound inet) returns inet
language sql immutable parallel safe
return bound & netmask(bound);

-- IPv4 addresses fill the negative numbers, and the first 63 bits of IPv6 addresses the others. So this ordinal never
-- falls as the value rises, but unlike the others it is shared by many values.
create or replace function temporalsql_writes._ordinal(bound inet) returns bigint
language sql immutable parallel safe
return case family(bound)
    when 4 then (network(bound) - inet '0.0.0.0' - 4294967296) << 31
    else (('x' || encode(substr(inet_send(network(bound)), 5, 8), 'hex'))::bit(64) >> 1)::bigint end;

-- A row's size: its end's host lies less than 2 ^ (size + 1) addresses past its start's. It is 0 for a reversed row,
-- and null for one that runs from IPv4 into IPv6.
create or replace function temporalsql_writes._size(s inet, e inet) returns integer
language plpgsql immutable strict parallel safe cost 10 as $$
declare
    distance bigint;
begin
    if pg_catalog.network_le(e, s) then
        return 0;
    elsif not pg_catalog.inet_same_family(s, e) then
        return null;
    elsif pg_catalog.family(s) operator(pg_catalog.=) 4
        or pg_catalog.masklen(pg_catalog.inet_merge(s, e)) operator(pg_catalog.>) 64
    then
        distance := pg_catalog.inetmi(pg_catalog.network(e), pg_catalog.network(s));
        return 64 operator(pg_catalog.-) position(B'1' in (distance operator(pg_catalog.|) 1)::bit(64));
    end if;

    -- An ordinal stands for 2 ^ 65 addresses.
    distance := temporalsql_writes._ordinal(e) operator(pg_catalog.-) temporalsql_writes._ordinal(s);
    return case when distance operator(pg_catalog.=) 0 then 64
        else 129 operator(pg_catalog.-) position(B'1' in distance::bit(64)) end;
end
$$;

-- As for numbers, in a backbone whose leaves are the hosts. Its root is ::, with IPv4 on the left.
create or replace function temporalsql_writes._fork_node(first_leaf inet, last_leaf inet) returns inet
language plpgsql immutable strict parallel safe as $$
begin
    return case
        when pg_catalog.network_ge(first_leaf, last_leaf) then first_leaf
        when not pg_catalog.inet_same_family(first_leaf, last_leaf) then '::'
        else pg_catalog.inetand(last_leaf, pg_catalog.netmask(pg_catalog.set_masklen(last_leaf,
            pg_catalog.masklen(pg_catalog.inet_merge(first_leaf, last_leaf)) operator(pg_catalog.+) 1))) end;
end
$$;
