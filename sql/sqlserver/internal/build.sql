-- Runs an index's script, in the caller's transaction. Without @entries, its views and tables are left as they are.
create or alter procedure temporalsql._build @id int, @entries bit
as
begin
    set nocount on;
    set ansi_padding, ansi_warnings, arithabort, concat_null_yields_null on;
    set numeric_roundabort off;

    declare @script table (step int primary key, kind varchar(10), name nvarchar(600), sql nvarchar(max) not null);
    insert @script (step, kind, name, sql)
    select s.step, s.kind, s.name, s.sql from temporalsql._script(@id) s
    where s.kind in ('function', 'deny') or (s.kind <> 'check' and @entries = 1);

    declare @step int = (select min(step) from @script), @kind varchar(10), @name nvarchar(600), @sql nvarchar(max);
    while @step is not null
    begin
        select @kind = kind, @name = name, @sql = sql from @script where step = @step;

        -- A member of db_ddladmin may create a view, and may not set its permissions.
        if @kind = 'deny' and isnull(has_perms_by_name(@name, N'OBJECT', N'CONTROL'), 0) = 0
            raiserror (N'You may not deny other roles the view %s. Have its owner call temporalsql.refresh.',
                       10, 1, @name) with nowait;
        else
            exec (@sql);
        set @step = (select min(step) from @script where step > @step);
    end;
end;
