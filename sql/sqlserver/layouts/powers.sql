-- 2^0 to 2^62, by integer products.
create or alter view temporalsql._powers
as
select low.n + high.n as n, low.value * convert(bigint, high.value) as value
from (values (0, 1), (1, 2), (2, 4), (3, 8), (4, 16), (5, 32), (6, 64)) low (n, value)
cross join (values (0, 1), (7, 128), (14, 16384), (21, 2097152), (28, 268435456), (35, 34359738368),
                   (42, 4398046511104), (49, 562949953421312), (56, 72057594037927936)) high (n, value);
