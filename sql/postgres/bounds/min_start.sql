-- The ordinal of the least finite key.
create or replace function temporalsql._min_finite_ordinal(ix temporalsql.indexes) returns bigint
language sql stable
return case temporalsql._argument_type(ix)
    when 'timestamptz'::regtype then -211813488000000000
    when 'timestamp'::regtype then -211813488000000000
    when 'date'::regtype then -2451545
    else '-9223372036854775808'::bigint end;

-- A bound minus a length, but not before midnight.
create or replace function temporalsql._min_start(bound time, length interval) returns time
language plpgsql immutable strict parallel safe cost 2 as $$
begin
    return case when length < bound - time '00:00' then bound - length else '00:00' end;
end
$$;

-- The least start of a row that ends at or after bound, in the class of addresses with the given limits: the start of
-- the previous block that is as large as the limit. A class may have no limit, and so no rows, for bound's family.
create or replace function temporalsql._min_start(bound inet, limits integer) returns inet
language plpgsql immutable strict parallel safe cost 2 as $$
declare
    is_ipv4 constant boolean := pg_catalog.family(bound) = 4;
    bits constant integer := case when is_ipv4 then limits % 1000 else limits / 1000 end;
    zero constant inet := case when is_ipv4 then inet '0.0.0.0' else '::' end;
    mask constant inet := pg_catalog.netmask(pg_catalog.set_masklen(zero, pg_catalog.masklen(zero) - bits));
    block constant inet := bound & pg_catalog.netmask(bound) & mask;
begin
    return case
        when bits = 0 then case when is_ipv4 then inet '::/0' else bound end
        when block = zero then pg_catalog.set_masklen(zero, 0)
        else (block - 1) & mask end;
end
$$;

-- SQL for the least start of a row that ends at or after key and is at most length long. A null key is the lowest, and
-- a null length gives null. The key is first raised so that the difference cannot overflow.
create or replace function temporalsql._min_start_sql(ix temporalsql.indexes, key text, length text) returns text
language sql stable
return case
    when (temporalsql._kind(ix.bound_type)).duration is null then format('greatest(%s, %s + %3$s) - %3$s', key,
        temporalsql._literal((temporalsql._bounds_of(ix)).key_type, temporalsql._min_finite_ordinal(ix)), length)
    else format('temporalsql._min_start(coalesce(%s, %s), %s)', key, temporalsql._lowest(ix.bound_type), length) end;
