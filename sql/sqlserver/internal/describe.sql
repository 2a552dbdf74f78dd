-- What the provider needs to know of an index: one row, and then its table's columns.
create or alter procedure temporalsql._describe @name nvarchar(600)
as
begin try
    set nocount on;
    declare @id int;
    exec temporalsql._find_index @name, 0, @id output;

    select (select max(f.version) from temporalsql.format f) as format,
           i.schema_name, i.name, i.table_name, object_id(o.table_name) as table_id,
           convert(bit, iif(object_id(quotename(i.table_name)) = object_id(o.table_name), 1, 0)) as is_visible,
           concat(quotename(db_name()), quotename(user_name()), quotename(suser_sname())) as role,
           convert(bit, iif(N'a' = N'A', 1, 0)) as ignores_case,
           i.layout, i.bounds, i.start_column, i.end_column, i.value_column, i.type_column, i.weight_column,
           i.keyed, i.slotted,
           iif(i.history_table is null, null,
               concat(quotename(i.history_schema), N'.', quotename(i.history_table))) as history,
           case when o.obstacle is not null then o.obstacle
                when has_perms_by_name(o.table_name, N'OBJECT', N'VIEW CHANGE TRACKING') = 0
                    then concat(N'This user may not read the table''s changes. Run: grant view change tracking on ',
                                o.table_name, N' to ', quotename(user_name())) end as cache_obstacle
    from temporalsql.indexes i cross apply temporalsql._cache_obstacle(i.id) o
    where i.id = @id;

    select c.name, c.type, convert(int, c.key_ordinal) as key_ordinal, c.partition_ordinal, c.is_protected
    from temporalsql._index_columns(@id) c order by c.position;
end try
begin catch
    throw;
end catch;
