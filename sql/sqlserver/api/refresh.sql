-- Writes an index's functions again for the columns that the table now has. It reads no rows, and keeps grants.
create or alter procedure temporalsql.refresh @name nvarchar(600)
as
begin try
    set nocount on;
    declare @id int;
    exec temporalsql._find_index @name, 1, @id output;

    declare @fault nvarchar(max) = (
        select top (1) concat(N'cannot be refreshed, because of its part ', f.part, N'. ', f.fault)
        from temporalsql._list_faults(@id) f where f.fault is not null and f.bars_refresh = 1 order by f.step);
    if @fault is not null
        exec temporalsql._fail 50601, N'Temporal index', @name, @fault;

    declare @layout varchar(6), @keyed bit, @slotted bit;
    select @layout = i.layout, @keyed = i.keyed, @slotted = i.slotted from temporalsql.indexes i where i.id = @id;
    exec temporalsql._check_column_names @id, @layout, @keyed, @slotted;

    set xact_abort on;
    begin transaction;
    exec temporalsql._build @id, 0;
    commit;
end try
begin catch
    throw;
end catch;
