-- Drops every temporal index and then TemporalSql itself:  sqlcmd -d <database> -i uninstall.sql
:on error exit
set ansi_nulls, quoted_identifier, xact_abort on;
begin transaction;
go
exec sys.sp_getapplock @Resource = N'temporalsql', @LockMode = 'Exclusive';
if object_id(N'temporalsql.indexes') is not null
begin
    declare @id int = (select min(id) from temporalsql.indexes);
    while @id is not null
    begin
        exec temporalsql._drop_parts @id, 1;
        set @id = (select min(id) from temporalsql.indexes where id > @id);
    end;

    drop table temporalsql.partition_columns, temporalsql.indexes, temporalsql.format;
    declare @sql nvarchar(max) = (
        select string_agg(convert(nvarchar(max), concat(
                   N'drop ', case o.type when 'P' then N'procedure' when 'V' then N'view' else N'function' end,
                   N' temporalsql.', quotename(o.name), N';')), N' ')
        from sys.objects o where o.schema_id = schema_id(N'temporalsql') and o.type in ('P', 'V', 'IF', 'TF'));
    exec (@sql);
    drop schema temporalsql;
    drop user if exists temporalsql_metadata;
end;
go
commit;
go
