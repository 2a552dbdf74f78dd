-- The placeholders that a bound type fixes. A literal past the range of int would be a decimal, so each is converted.
-- A list is one row for each item, which _script joins.
create or alter function temporalsql._numbers(@type varchar(14))
returns table
as return
with t as (select * from temporalsql._types y where y.bound_type = @type),
     p as (select w.n, convert(nvarchar(max), concat(N'convert(bigint, ', w.value, N')')) as value
           from temporalsql._powers w),
     classes as (select p.n, p.value from p join t on p.n between t.first_class and t.last_class and p.n % 2 = 0),
     levels as (select p.n, p.value from p join t on p.n < t.levels)
select convert(varchar(20), v.name) as name, 0 as position, N'' as separator,
       convert(nvarchar(max), concat(N'convert(bigint, ', v.value, N')')) as body
from t cross apply (values ('lowest', t.lowest), ('highest', t.highest), ('earliest', t.earliest),
                           ('leaf', t.leaf), ('shift', t.shift)) v (name, value)
union all select 'max', 0, N'', N'convert(bigint, 9223372036854775807)'
union all select 'bound', 0, N'', t.argument from t
union all select 'v_start', 0, N'', b.sql from temporalsql._bound_sql(@type, N'v._s') b
union all select 'v_end', 0, N'', b.sql from temporalsql._bound_sql(@type, N'v._e') b
union all select 'last_limit', 0, N'', p.value from p join t on p.n = t.last_class
union all select 'classes', c.n, N', ', concat(N'(', c.n, N', ', c.value, N')') from classes c
union all select 'class_cases', c.n, N' ', concat(N'when {half} < ', c.value, N' then ', c.n) from classes c
union all select 'width_cases', c.n, N' ', concat(N'when {half} < ', c.value, N' then ', c.value, N' / 2')
          from classes c
union all select 'levels', l.n, N', ', concat(N'(', l.value, N')') from levels l
union all select 'mask_cases', l.n, N' ', concat(N'when {parting} < 2 * ', l.value, N' then -', l.value) from levels l;
