-- SQL for a bound as a bigint in the same order: days or 100 ns ticks since 0001-01-01, as .NET counts them.
-- A datetime counts as the millisecond it is shown as. DATEPART, CAST and text without a style are avoided, since they
-- are not listed as deterministic.
create or alter function temporalsql._ordinal_sql(@type varchar(14), @value nvarchar(max))
returns table
as return
select case when @type in ('int', 'bigint') then concat(N'convert(bigint, ', @value, N')')
            when @type = 'date' then concat(N'datediff_big(day, convert(date, ''00010101'', 112), ', @value, N')')
            else concat(N'(datediff_big(day, convert(date, ''00010101'', 112), ', v.clock, N') * 86400 * 10000000 + ',
                        N'datediff_big(nanosecond, convert(date, ', v.clock, N'), ', v.clock, N') / 100)') end as sql
from (select case @type when 'datetime' then concat(N'convert(datetime2(3), ', @value, N')')
                        when 'datetimeoffset' then concat(N'convert(datetime2(7), switchoffset(', @value, N', 0))')
                        else @value end) v (clock);
