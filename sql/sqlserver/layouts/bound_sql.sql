-- SQL for the bound that an ordinal stands for: the inverse of _ordinal_sql. DATEADD takes only an int, so days,
-- seconds and nanoseconds are added apart.
create or alter function temporalsql._bound_sql(@type varchar(14), @ordinal nvarchar(max))
returns table
as return
select concat(N'convert(', @type, N', ', case
    when @type in ('int', 'bigint') then @ordinal
    when @type = 'date' then concat(N'dateadd(day, convert(int, ', @ordinal, N'), convert(date, ''00010101'', 112))')
    else concat(N'dateadd(nanosecond, convert(int, ', @ordinal, N' % 10000000 * 100), ',
                N'dateadd(second, convert(int, ', @ordinal, N' / 10000000 % 86400), ',
                N'dateadd(day, convert(int, ', @ordinal, N' / 10000000 / 86400), ',
                N'convert(datetime2, ''00010101'', 112))))') end, N')') as sql;
