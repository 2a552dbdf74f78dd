-- The types that a bound may have, and all that the generators need to know of each. For any other type, all is null.
--   argument, length      the types in which generated functions take a window's bounds, and a row's length
--   first, last           the ordinals of the least value, or null if that is -infinity, and of the greatest finite one
--   duration              set for the types whose + wraps round or fails at the last value: what TIDE classes a row
--                         by. _reach then stands in for that +
--   shortest, longest     without a sample, the limits of TIDE's first and last class
--   earliest, ..._bits    without a sample, the index's parameters of those names
create or replace function temporalsql._kind(
    type regtype,
    out argument regtype, out length regtype, out first bigint, out last bigint, out duration text,
    out shortest float8, out longest float8,
    out earliest bigint, out leaf_bits integer, out count_bits integer, out slot_bits integer)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    minute constant bigint := 60000000;
    day constant bigint := 1440 * minute;
    -- 32 years: a longer row is as good as open.
    most_days constant integer := 11688;
    -- 1901, which is after the minimum dates that applications use for "since ever".
    early_day constant integer := -36159;
    least_bigint constant bigint := -9223372036854775808;
    greatest_bigint constant bigint := 9223372036854775807;
begin
    -- For timestamps the bits give leaves of about a minute, buckets of about a day, and slots of some hours.
    select coalesce(k.argument, type::text), k.length, k.first, k.last, k.duration, k.shortest, k.longest,
           k.earliest, k.leaf_bits, k.count_bits, k.slot_bits
    into argument, length, first, last, duration, shortest, longest, earliest, leaf_bits, count_bits, slot_bits
    from (values
        ('{timestamptz,timestamp}', null,     'interval', null,         9223371331199999999, null,
                                    minute,   most_days * day,          early_day * day,     26, 36, 33),
        ('{date}',                  null,     'bigint',   null,         2145031948,          null,
                                    4,        most_days,                early_day,           1,  1,  2),
        ('{time}',                  null,     'interval', 0,            day,                 '{end} - {start}',
                                    minute,   day + 1,                  0,                   26, 30, 30),
        ('{smallint}',              'bigint', 'bigint',   -32768,       32767,               null,
                                    4,        2 ^ 16,                   -32767,              1,  6,  6),
        ('{integer}',               'bigint', 'bigint',   -2147483648,  2147483647,          null,
                                    4,        2 ^ 30,                   -2147483647,         1,  12, 8),
        ('{bigint}',                null,     'bigint',   least_bigint, greatest_bigint,     null,
                                    4,        2 ^ 56,                   -2147483647,         1,  12, 8),
        ('{numeric,float8}',        null,     type::text, null,         null,                null,
                                    null,     null,                     -2147483647,         1,  12, 8),
        ('{inet,cidr}',             'inet',   'numeric',  least_bigint, greatest_bigint,
                                    'temporalsql_writes._size({start}, {end})',
                                    null,     null,                     least_bigint,        null, 47, 47))
        k (types, argument, length, first, last, duration, shortest, longest,
           earliest, leaf_bits, count_bits, slot_bits)
    where type = any (k.types::regtype[]);
end
$$;
