-- Removes an index with its views and functions. Change Tracking stays as it is, since others may read it.
create or alter procedure temporalsql.drop_index @name nvarchar(600)
as
begin try
    set nocount on;
    declare @id int;
    exec temporalsql._find_index @name, 1, @id output;

    set xact_abort on;
    begin transaction;
    exec temporalsql._drop_parts @id, 1;
    delete temporalsql.indexes where id = @id;
    commit;
end try
begin catch
    throw;
end catch;
