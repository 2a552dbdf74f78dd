-- Fails unless a table has the column, in one of the listed types. A null name passes.
create or alter procedure temporalsql._check_column
    @table_id int, @column nvarchar(4000) output, @types nvarchar(400), @type sysname = null output
as
begin
    set nocount on;
    if @column is null
        return;

    declare @bytes int, @unfit bit, @remedy nvarchar(max);
    select @column = c.name, @type = c.type, @bytes = c.bytes, @unfit = c.is_computed | c.is_protected
    from temporalsql._columns c
    where c.table_id = @table_id and c.name = @column;

    set @remedy = case
        when @bytes is null
            then concat(N'is not in table ', quotename(object_name(@table_id)), N'. Give its name without brackets.')
        when charindex(concat(N' ', @type, N','), concat(N' ', @types, N',')) = 0
            then concat(N'has the unsupported type ', @type, N'. Use one of ', @types, N'.')
        when @bytes not between 1 and 800 then N'is too wide for an index key. Use a column of at most 800 bytes.'
        when @unfit = 1 then N'is computed, masked or encrypted. Use a plain column.' end;
    if @remedy is not null
        exec temporalsql._fail 50600, N'Column', @column, @remedy;
end;
