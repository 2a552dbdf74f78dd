-- Fails if the table has a masked column. The server indexes no view on such a table (error 16015).
create or alter procedure temporalsql._check_masking @id int
as
begin
    set nocount on;
    declare @column sysname, @remedy nvarchar(max);
    select top (1) @column = c.name, @remedy = concat(
        N'is masked, and SQL Server cannot index a view on a table with a masked column. Move the column to another ',
        N'table, or run: alter table ', n.quoted, N' alter column ', quotename(c.name) collate database_default,
        N' drop masked')
    from temporalsql.indexes i
    cross apply (select concat(quotename(i.schema_name), N'.', quotename(i.table_name))) n (quoted)
    join sys.columns c with (nolock) on c.object_id = object_id(n.quoted)
    where i.id = @id and c.is_masked = 1
    order by c.column_id;
    if @column is not null
        exec temporalsql._fail 50601, N'Column', @column, @remedy;
end;
