-- No row that starts by a bound and is shorter than a length ends after this.
create or replace function temporalsql._reach(bound time, length interval) returns time
language plpgsql immutable strict parallel safe cost 2 as $$
begin
    return case when length < time '24:00' - bound then bound + length else '24:00' end;
end
$$;

-- The same for a row in a class of addresses: the end of the next block that is as large as the class's limit.
-- A class without rows of the bound's family has none that start by an IPv4 bound, and all start by an IPv6 one.
create or replace function temporalsql._reach(bound inet, limits integer) returns inet
language plpgsql immutable strict parallel safe cost 2 as $$
declare
    family constant integer := pg_catalog.family(bound);
    bits constant integer := case family when 4 then limits % 1000 else limits / 1000 end;
    last_but_one constant inet :=
        case family when 4 then inet '255.255.255.254' else 'ffff:ffff:ffff:ffff:ffff:ffff:ffff:fffe' end;
    block inet;
begin
    if bits = 0 then
        return case family when 6 then bound end;
    end if;
    block := pg_catalog.hostmask(pg_catalog.set_masklen(bound, pg_catalog.masklen(last_but_one) - bits));
    return (least(bound | block, last_but_one) + 1) | block;
end
$$;
