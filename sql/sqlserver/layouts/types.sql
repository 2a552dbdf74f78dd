-- The geometry of each bound type, in ordinals (see _ordinal_sql). Only "lowest" and "highest" bear on answers.
--   lowest, highest          stand in for open bounds
--   earliest                 a start up to here means "since ever": 1901, or the least int
--   first_class, last_class  powers of two that limit half a duration; every second power between is a class
--   leaf, shift, levels      the RI-tree's leaf is ordinal / leaf + shift, which is never negative and has so many bits
create or alter view temporalsql._types
as
select t.bound_type, t.argument, convert(bigint, t.lowest) as lowest, convert(bigint, t.highest) as highest,
       convert(bigint, t.earliest) as earliest, t.first_class, t.last_class,
       t.leaf, convert(bigint, t.shift) as shift, t.levels
from (values
    ('datetime2', N'datetime2(7)', 0, 3155378975999999999, 599581440000000000, 24, 52, 67108864, 0, 36),
    ('datetimeoffset', N'datetimeoffset(7)', 0, 3155378975999999999, 599581440000000000, 24, 52, 67108864, 0, 36),
    ('datetime', N'datetime', 0, 3155378975999999999, 599581440000000000, 24, 52, 67108864, 0, 36),
    ('date', N'date', 0, 3652058, 693960, 2, 12, 1, 0, 22),
    ('int', N'bigint', -9223372036854775808, 9223372036854775807, -2147483647, 2, 26, 16, 576460752303423488, 60),
    ('bigint', N'bigint', -9223372036854775808, 9223372036854775807, -2147483647, 2, 54, 16, 576460752303423488, 60)
) t (bound_type, argument, lowest, highest, earliest, first_class, last_class, leaf, shift, levels);
