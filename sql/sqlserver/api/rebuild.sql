-- Builds an index again for the table as it now is. Grants on its functions are kept, and so are its layout and
-- its slot tables unless the arguments say otherwise.
create or alter procedure temporalsql.rebuild
    @name nvarchar(600), @layout nvarchar(100) = N'auto', @slot_tables bit = null
as
begin try
    set nocount on;
    declare @id int;
    exec temporalsql._find_index @name, 1, @id output;
    if @layout is null or @layout not in (N'auto', N'tide', N'ritree')
        exec temporalsql._fail 50600, N'Layout', @layout, N'is unknown. Use auto, tide or ritree.';

    declare @keyed bit, @slotted bit;
    if @layout = N'auto'
        set @layout = (select i.layout from temporalsql.indexes i where i.id = @id);
    set @layout = iif(@layout = N'ritree', 'ritree', 'tide');
    exec temporalsql._choose_parts @id, @layout, @slot_tables, @keyed output, @slotted output;
    exec temporalsql._check_permissions @id, @slotted;

    set xact_abort on;
    begin transaction;
    exec temporalsql._drop_parts @id, 0;
    declare @heaviest nvarchar(max) = (
        select N'drop function if exists ' + p.quoted from temporalsql._parts(@id) p where p.name = '_heaviest');
    exec (@heaviest);
    update temporalsql.indexes set layout = @layout, keyed = @keyed, slotted = @slotted where id = @id;
    exec temporalsql._build @id, 1;
    commit;
end try
begin catch
    throw;
end catch;
