-- One row for an index, or for each if no name is given. It reads only metadata.
-- The full list omits an index that another transaction is creating, rebuilding or dropping.
create or alter procedure temporalsql.status @name nvarchar(600) = null
as
begin try
    set nocount on;
    declare @id int;
    declare @selected table (id int primary key);
    if @name is null
        insert @selected (id)
        select i.id from temporalsql.indexes i with (index (1), readcommittedlock, rowlock, readpast);
    else
    begin
        exec temporalsql._find_index @name, 0, @id output;
        insert @selected (id) values (@id);
    end;

    select i.schema_name, i.name, i.table_name, i.history_table, i.layout, i.bounds,
           (select sum(p.rows) from sys.partitions p with (nolock)
            where p.object_id = v.rows_id and p.index_id = 1) as entries,
           (select 8192 * sum(u.used_pages)
            from sys.partitions p with (nolock)
            join sys.allocation_units u with (nolock) on u.container_id = p.partition_id
            where p.object_id in (v.rows_id, v.ranks_id)) as bytes,
           convert(bit, iif(o.obstacle is null, 1, 0)) as cacheable, o.obstacle as cache_obstacle
    from @selected s
    join temporalsql.indexes i with (forceseek) on i.id = s.id
    cross apply (
        select object_id(concat(quotename(i.schema_name), N'.', quotename(i.name + N'_rows'))),
               object_id(concat(quotename(i.schema_name), N'.', quotename(i.name + N'_ranks')))) v (rows_id, ranks_id)
    cross apply temporalsql._cache_obstacle(i.id) o
    order by i.schema_name, i.name;
end try
begin catch
    throw;
end catch;
