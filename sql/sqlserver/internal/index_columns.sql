-- The columns of an index's table. A carried one is copied into the entries.
create or alter function temporalsql._index_columns(@id int)
returns table
as return
select c.name, convert(nvarchar(max), quotename(c.name)) as quoted,
       c.position, c.type, c.scale, c.bytes, c.argument, c.key_ordinal, c.is_protected,
       p.position as partition_ordinal,
       iif(i.keyed = 1 and (c.key_ordinal is not null or p.position is not null or c.name = i.value_column),
           1, 0) as carried
from temporalsql.indexes i with (forceseek)
join temporalsql._columns c on c.table_id = object_id(concat(quotename(i.schema_name), N'.', quotename(i.table_name)))
left join temporalsql.partition_columns p with (forceseek) on p.index_id = i.id and p.name = c.name
where i.id = @id;
