-- The SQL constant for an ordinal, spelled so that every session reads it alike.
-- An ordinal outside the type gives its least or greatest value. Integer bounds are compared as bigint.
create or replace function temporalsql._literal(key_type regtype, ordinal numeric) returns text
language plpgsql stable set search_path = pg_catalog, pg_temp set datestyle = 'ISO' set timezone = 'UTC' as $$
declare
    held constant bigint := least(greatest(ordinal, -9223372036854775808), 9223372036854775807);
begin
    return case (temporalsql._kind(key_type)).argument
        when 'bigint'::regtype then format('%L::bigint', held)
        when 'date'::regtype then format('%L::date', temporalsql._from_ordinal(held, null::date))
        when 'time'::regtype then format('%L::time', temporalsql._from_ordinal(held, null::time))
        when 'inet'::regtype then format('%L::inet', case held
            when 9223372036854775807 then 'ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff'
            else temporalsql._from_ordinal(held, null::inet) end)
        else format('%L::%s', temporalsql._from_ordinal(held, null::timestamptz), key_type) end;
end
$$;

-- The constants for the least and the greatest key of a type, which stand in for open bounds.
create or replace function temporalsql._lowest(key_type regtype) returns text
language sql stable
return temporalsql._literal(key_type, -9223372036854775808);

create or replace function temporalsql._highest(key_type regtype) returns text
language sql stable
return temporalsql._literal(key_type, 9223372036854775807);
