-- Checks an index against its table, and returns (part, ok, detail). It reads the whole table.
create or alter procedure temporalsql.verify @name nvarchar(600)
as
begin try
    set nocount on;
    declare @id int;
    exec temporalsql._find_index @name, 0, @id output;

    declare @report table (step int, part nvarchar(600), fault nvarchar(max));
    insert @report (step, part, fault) select f.step, f.part, f.fault from temporalsql._list_faults(@id) f;

    declare @wrong bigint, @check nvarchar(max) = (select s.sql from temporalsql._script(@id) s where s.kind = 'check');
    if not exists (select 1 from @report where fault is not null and part <> N'rights')
        exec sys.sp_executesql @check, N'@wrong bigint output', @wrong output;
    insert @report (step, part, fault)
    values (101, N'entries', case when @wrong is null then N'They were not compared, since another part is at fault.'
                                  when @wrong > 0 then N'They differ from the table. Call temporalsql.rebuild.' end);

    select part, convert(bit, iif(fault is null, 1, 0)) as ok, isnull(fault, N'It is in order.') as detail
    from @report order by step;
end try
begin catch
    throw;
end catch;
