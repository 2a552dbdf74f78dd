-- Turns on Change Tracking for an index's table, as a cache needs. An error says what the database lacks for it.
create or alter procedure temporalsql.track_changes @name nvarchar(600)
as
begin try
    set nocount on;
    declare @id int, @remedy nvarchar(max), @sql nvarchar(max);
    exec temporalsql._find_index @name, 1, @id output;
    select @remedy = N'cannot be cached. ' + o.obstacle,
           @sql = iif(o.is_last = 1, concat(N'alter table ', o.table_name, N' enable change_tracking'), null)
    from temporalsql._cache_obstacle(@id) o;

    if @sql is not null
        exec (@sql);
    else if @remedy is not null
        exec temporalsql._fail 50601, N'Temporal index', @name, @remedy;
end try
begin catch
    throw;
end catch;
