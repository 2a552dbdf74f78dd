-- Every column that the caller may see. "argument" is a type that takes any value worth comparing with it.
-- The routines read sys views WITH (NOLOCK), because a scan of one waits for all uncommitted DDL in the database.
-- They get the table's id from object_id, which waits for DDL on that table.
create or alter view temporalsql._columns
as
select c.object_id as table_id,
       c.name collate database_default as name, c.column_id as position, y.name as type, c.scale, c.max_length as bytes,
       k.key_ordinal, c.is_computed,
       convert(bit, iif(c.is_masked = 1 or c.encryption_type is not null, 1, 0)) as is_protected,
       case when y.name in (N'tinyint', N'smallint', N'int') then N'bigint'
            when y.name in (N'decimal', N'numeric') then concat(N'decimal(38, ', c.scale, N')')
            when y.name = N'real' then N'float'
            when y.name in (N'char', N'varchar') then N'varchar(8000)'
            when y.name in (N'nchar', N'nvarchar') then N'nvarchar(4000)'
            else y.name end as argument
from sys.columns c with (nolock)
cross apply (select isnull(type_name(c.system_type_id), N'clr') collate database_default) y (name)
left join sys.indexes i with (nolock) on i.object_id = c.object_id and i.is_primary_key = 1
left join sys.index_columns k with (nolock)
    on k.object_id = i.object_id and k.index_id = i.index_id and k.column_id = c.column_id and k.key_ordinal > 0;
