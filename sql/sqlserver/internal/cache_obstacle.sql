-- Why no cache can hold an index's table, with the remedy; null if one can.
-- "is_last" says that the only obstacle is the table's own tracking, which is off.
create or alter function temporalsql._cache_obstacle(@id int)
returns table
as return
select coalesce(o.earlier, iif(c.object_id is null,
           concat(N'Change Tracking is off for the table. Call temporalsql.track_changes, or run: alter table ',
                  n.quoted, N' enable change_tracking'), null)) as obstacle,
       iif(o.earlier is null and c.object_id is null, 1, 0) as is_last, n.quoted as table_name
from temporalsql.indexes i with (forceseek)
cross apply (select concat(quotename(i.schema_name), N'.', quotename(i.table_name))) n (quoted)
left join sys.change_tracking_tables c with (nolock) on c.object_id = object_id(n.quoted)
cross apply (select case
    when i.history_table is not null
        then N'Change Tracking does not follow a history table. Query this index without a cache.'
    when not exists (select 1 from temporalsql._index_columns(@id) k where k.key_ordinal is not null)
        then N'The table has no primary key, which Change Tracking needs. Add one.'
    -- Change Tracking reports one spelling for all the keys that the server calls equal.
    when exists (select 1 from temporalsql._index_columns(@id) k where k.key_ordinal is not null and k.type not in
                 (N'tinyint', N'smallint', N'int', N'bigint', N'bit', N'decimal', N'numeric', N'uniqueidentifier',
                  N'date', N'datetime', N'datetime2', N'datetimeoffset'))
        then N'Only the server can tell which values of this primary key are equal. '
           + N'Key the table by numbers, dates or uniqueidentifiers.'
    when convert(nvarchar(20), databasepropertyex(db_name(), 'Updateability')) = N'READ_ONLY'
         and not exists (select 1 from sys.databases d where d.name = db_name() and d.is_read_only = 1)
        then N'Change Tracking cannot be read on a secondary replica. Connect to the primary, or do without a cache.'
    when not exists (select 1 from sys.change_tracking_databases d where d.database_id = db_id())
        then N'Change Tracking is off for the database. Run: alter database current set change_tracking = on'
    when not exists (select 1 from sys.databases d where d.name = db_name() and d.snapshot_isolation_state = 1)
        then N'Changes are read under snapshot isolation, which is off. '
           + N'Run: alter database current set allow_snapshot_isolation on'
    end) o (earlier)
where i.id = @id;
